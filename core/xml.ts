/** XML as KLayout's files and SVG need it: elements and their text. */
import { SaxesParser } from "saxes";
import { InputError } from "./input-error.ts";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Safe between tags and within double quotes. What XML cannot hold at all becomes the replacement character. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => ENTITIES[character])
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

export interface XmlElement {
  /** In lower case. */
  readonly name: string;
  readonly line: number;
  readonly children: XmlElement[];
  text: string;
}

const MOST_DEPTH = 200;

/** Gives the root. An element for which `takes` is true is left out of its parent, so a long list is never held. */
export function readXml(text: string, file: string, takes: (element: XmlElement) => boolean = () => false): XmlElement {
  // Only blank lines before the declaration are forgiven.
  const body = text.trimStart();
  const skipped = text.slice(0, text.length - body.length).split("\n").length - 1;
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: "", line: 1, children: [], text: "" }];
  const fail = (reason: string): never => {
    throw new InputError(reason, { file, line: parser.line + skipped });
  };
  const addText = (more: string): void => {
    open[open.length - 1].text += more;
  };
  parser.on("error", ({ message }) => fail(`not valid XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}`));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name }) => {
    if (open.length > MOST_DEPTH) fail(`elements are nested over ${MOST_DEPTH} deep`);
    open.push({ name: name.toLowerCase(), line: parser.line + skipped, children: [], text: "" });
  });
  parser.on("closetag", () => {
    const element = open.pop() as XmlElement;
    const parent = open[open.length - 1];
    if (open.length === 1 || !takes(element)) parent.children.push(element);
    parent.text = "";
  });
  parser.write(body).close();
  return open[0].children[0];
}

/** The elements at the end of a path of names. */
export function childrenAt(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [element],
  );
}

/** Empty if there is no such child. */
export function childText({ children }: XmlElement, name: string): string {
  return children.find((child) => child.name === name)?.text.trim() ?? "";
}
