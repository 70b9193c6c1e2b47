/** The style of the chosen layers, beside the list. Every change takes effect at once. */
import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useId, useState } from "react";
import { typedColour } from "../../core/drawing/colours.ts";
import type { StyleChange } from "../../core/drawing/layer-edits.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import { BUILT_IN_STIPPLES, type NamedStipple, stippleKey } from "../../core/drawing/stipples.ts";
import { countOf } from "../format.ts";
import { reportError } from "../stores/log.ts";
import { Button } from "../widgets/buttons.tsx";
import { refreshStyles, resetStyles, restyle, useOwnStipples } from "./restyling.ts";
import { StippleGrid } from "./stipple-grid.tsx";
import { Swatch } from "./swatch.tsx";

const PALETTE = Object.entries({
  Red: "#f0483e",
  Orange: "#f5a524",
  Yellow: "#d4d65a",
  Lime: "#a3c23a",
  Green: "#35b556",
  Teal: "#1fc7c1",
  Sky: "#8fd0ff",
  Blue: "#3391ff",
  Violet: "#9b7bea",
  Pink: "#f062c0",
  Tan: "#c29a6b",
  Grey: "#9aa3b2",
});
const USUAL_THICKNESS = 0.3;

interface TextBoxProps extends ComponentProps<"input"> {
  readonly value: string;
  /** False refuses the text. */
  onCommit(text: string): unknown;
}

/** Commits on Enter and on leaving. Text that is refused stays, marked, to be mended. */
function TextBox({ value, onCommit, ...rest }: TextBoxProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; over: string; isRefused?: boolean }>();
  const typed = draft?.over === value ? draft : undefined;
  const commit = (): void => {
    if (typed) setDraft(onCommit(typed.text.trim()) === false ? { ...typed, isRefused: true } : undefined);
  };
  return (
    <input
      {...rest}
      spellCheck={false}
      value={typed?.text ?? value}
      aria-invalid={typed?.isRefused}
      onChange={({ target }) => setDraft({ text: target.value, over: value })}
      onBlur={commit}
      onKeyDown={({ key }) => key === "Enter" && commit()}
    />
  );
}

function ColourBox({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(colour: string): void;
}): ReactNode {
  const commit = (text: string): unknown => {
    const colour = typedColour(text);
    return colour ? onChange(colour) : false;
  };
  return (
    <span className="colour-box">
      <input
        type="color"
        aria-label={`Pick the ${label.toLowerCase()}`}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
      <TextBox aria-label={label} title="Such as #3987e5" className="figure" value={value} onCommit={commit} />
    </span>
  );
}

/** Among buttons of which one alone is a stop for Tab. */
function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
  if (!step) return;
  const buttons = [...event.currentTarget.querySelectorAll("button")];
  buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
  event.preventDefault();
}

function StippleChoice({
  style,
  all,
  change,
}: {
  style: LayerStyle;
  all: readonly LayerStyle[];
  change(to: StyleChange): void;
}): ReactNode {
  const offered = new Map<string, NamedStipple>();
  for (const stipple of [
    ...[...BUILT_IN_STIPPLES].map(([name, rows]) => ({ name, rows })),
    ...useOwnStipples().stipples,
    ...all.map(({ key, name = key, stipple: rows }) => ({ name: `as ${name}`, rows })),
  ]) {
    const key = stippleKey(stipple.rows);
    if (!offered.has(key)) offered.set(key, stipple);
  }
  const present = stippleKey(style.stipple);
  return (
    <div className="stipple-choice" role="toolbar" aria-label="Stipples" onKeyDown={moveFocus}>
      {[...offered].map(([key, { name, rows }]) => (
        <button
          key={key}
          type="button"
          title={name}
          aria-label={name || "Unnamed stipple"}
          aria-pressed={key === present}
          tabIndex={key === present ? 0 : -1}
          onClick={() => change({ stipple: rows })}
        >
          <Swatch style={{ ...style, stipple: rows }} width={24} height={22} />
        </button>
      ))}
    </div>
  );
}

function HeightBoxes({ style: { stack }, change }: { style: LayerStyle; change(to: StyleChange): void }): ReactNode {
  const commit = (part: "bottom" | "thickness", text: string): unknown => {
    if (text === "") return change({ stack: null });
    const value = Number(text.replace(",", "."));
    if (!(Math.abs(value) <= 1e6) || (part === "thickness" && value <= 0)) return false;
    return change({ stack: { bottom: 0, thickness: USUAL_THICKNESS, ...stack, [part]: value } });
  };
  return (["bottom", "thickness"] as const).map((part) => (
    <TextBox
      key={part}
      className="figure grow"
      aria-label={part === "bottom" ? "Height" : "Thickness"}
      title={`Its ${part} in the 3-D stack, in µm`}
      placeholder={part}
      value={String(stack?.[part] ?? "")}
      onCommit={(text) => commit(part, text)}
    />
  ));
}

/** Shows the first of `chosen`, and changes them all. */
export function StyleEditor({ chosen, all }: { chosen: readonly LayerStyle[]; all: readonly LayerStyle[] }): ReactNode {
  const [style] = chosen;
  const keys = chosen.map(({ key }) => key);
  const groups = useId();
  const change = (to: StyleChange): void => restyle(keys, to);
  const fill = (colour: string): void => change(style.frame === style.colour ? { colour, frame: colour } : { colour });
  useEffect(refreshStyles, []);
  return (
    <>
      <header>
        <h3 className="clip">{chosen.length > 1 ? countOf(chosen.length, "layer") : (style.name ?? style.key)}</h3>
        <span className="grow muted figure">{chosen.length === 1 && style.name !== undefined && style.key}</span>
        <Button onClick={() => resetStyles(keys).catch(reportError)}>Reset</Button>
      </header>
      <div className="style-fields">
        <span>Colour</span>
        <div className="colour-choice" role="toolbar" aria-label="Colours" onKeyDown={moveFocus}>
          {PALETTE.map(([name, colour], index) => (
            <button
              key={name}
              type="button"
              title={name}
              aria-label={name}
              aria-pressed={colour === style.colour}
              tabIndex={index === 0 ? 0 : -1}
              style={{ background: colour }}
              onClick={() => change({ colour, frame: colour })}
            />
          ))}
        </div>
        <span>Fill, frame</span>
        <div>
          <ColourBox label="Fill" value={style.colour} onChange={fill} />
          <ColourBox label="Frame" value={style.frame} onChange={(frame) => change({ frame })} />
        </div>
        <span>Stipple</span>
        <StippleChoice style={style} all={all} change={change} />
        <span>Dots</span>
        <StippleGrid stipple={style.stipple} onChange={(stipple) => change({ stipple })} />
        <hr />
        <span>Name</span>
        <TextBox
          aria-label="Name"
          disabled={chosen.length > 1}
          value={chosen.length > 1 ? "" : (style.name ?? "")}
          onCommit={(name) => change({ name })}
        />
        <span>Group</span>
        <TextBox aria-label="Group" list={groups} value={style.group ?? ""} onCommit={(group) => change({ group })} />
        <span>Height, µm</span>
        <div>
          <HeightBoxes style={style} change={change} />
        </div>
        <span />
        <div className="style-flags">
          <label title="Drawn lightly, so that it does not hide the wires">
            <input type="checkbox" checked={style.faint} onChange={({ target }) => change({ faint: target.checked })} />
            Faint
          </label>
          <label title="Hidden when a window opens, and left out of plots">
            <input
              type="checkbox"
              checked={style.hidden ?? false}
              onChange={({ target }) => change({ hidden: target.checked })}
            />
            Hidden by default
          </label>
        </div>
      </div>
      <datalist id={groups}>
        {[...new Set(all.flatMap(({ group }) => group ?? []))].map((group) => (
          <option key={group} value={group} />
        ))}
      </datalist>
    </>
  );
}
