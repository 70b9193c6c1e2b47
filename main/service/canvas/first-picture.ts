/** Gets a document's first picture under way while its window is still building its panels. */
import { findView, LAYOUT_VIEW } from "../../../core/cells/library.ts";
import type { OpenDocument } from "../document.ts";
import type { DocumentContents } from "../protocol.ts";

/** Enough for a reply to be written to its socket. */
const REPLY_MILLISECONDS = 5;

const prepared = new WeakSet<OpenDocument>();

/** Call it as a window is told of the contents. It works once that reply has left. */
export function prepareFirstPicture(document: OpenDocument, { tops }: DocumentContents): void {
  const address = { cell: tops[0], view: LAYOUT_VIEW };
  if (prepared.has(document) || !findView(document.source.library, address)) return;
  prepared.add(document);
  setTimeout(() => {
    try {
      document.sceneOf(address);
    } catch {
      // The canvas that asks for this view is told what is wrong with it.
    }
  }, REPLY_MILLISECONDS).unref();
}
