/** Above a canvas that overlays two views: which they are, how they differ, and a way through the differences. */
import { ChevronLeft, ChevronRight, X } from "lucide-react";
import type { ReactNode } from "react";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import type { Comparison, Counterpart } from "../../main/service/canvas/protocol.ts";
import { DIFFERENCE_STYLES } from "../canvas/tiles/palettes.ts";
import type { Comparing, OverlayMode, Viewport } from "../canvas/viewport.ts";
import { nameOfPath } from "../files/paths.ts";
import { countOf, formatCount } from "../format.ts";
import { isLayerShown, useLayers } from "../stores/layers.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { ProgressBar } from "../widgets/notices.tsx";
import "./compare.css";

const MODES: readonly (readonly [OverlayMode, string])[] = [
  ["xor", "XOR"],
  ["both", "Both"],
  ["first", "This"],
  ["second", "Other"],
];
/** The share of the canvas that a difference fills when it is visited. */
const FIT = 0.3;

function nameOf({ path, snapshot, ...named }: Counterpart, result: Comparison | undefined): string {
  const { cell, view } = result?.other ?? named;
  const parts = [cell, view !== LAYOUT_VIEW && view, path && `in ${nameOfPath(path)}`, snapshot && `at ${snapshot}`];
  return parts.filter(Boolean).join(" ");
}

function Verdict({
  viewport,
  result,
  visited,
}: { viewport: Viewport; result: Comparison } & Pick<Comparing, "visited">): ReactNode {
  const visibility = useLayers();
  const { layers, missing } = result;
  const undefinedCells = missing.length > 0 && (
    <span className="warning clip" title={missing.join(", ")}>
      {countOf(missing.length, "undefined cell")} placed differently
    </span>
  );
  if (layers.length === 0) return undefinedCells || <span className="good">No differences</span>;
  const listed = result.differences.filter(({ layer }) => isLayerShown(visibility, layer));
  const visit = (by: number): void => {
    const at = visited ? listed.indexOf(visited) : -1;
    const next = listed.at((at < 0 ? Math.min(0, by) : at + by) % listed.length);
    viewport.adjustComparing({ visited: next });
    viewport.fit(next?.box, FIT);
  };
  return (
    <>
      {["this", "the other"].map((side, at) => (
        <span key={side} className="compare-side figure">
          <i className={`compare-swatch side-${at}`} style={{ color: DIFFERENCE_STYLES[at].colour }} />
          {formatCount(layers.reduce((sum, { counts }) => sum + counts[at], 0))} only in {side}
        </span>
      ))}
      {undefinedCells}
      <span className="compare-side">
        <IconButton
          icon={ChevronLeft}
          label="Previous difference"
          disabled={listed.length === 0}
          onClick={() => visit(-1)}
        />
        <IconButton
          icon={ChevronRight}
          label="Next difference"
          disabled={listed.length === 0}
          onClick={() => visit(1)}
        />
      </span>
    </>
  );
}

export function CompareBar({ viewport }: { viewport: Viewport }): ReactNode {
  const comparing = viewport.useState((state) => state.comparing);
  if (!comparing) return null;
  const { counterpart, result, problem, mode, visited } = comparing;
  const name = nameOf(counterpart, result);
  return (
    <section className="canvas-bar compare-bar" aria-label="Overlay">
      <span className="grow clip" title={name}>
        Over <strong>{name}</strong>
      </span>
      {result && <Verdict viewport={viewport} result={result} visited={visited} />}
      {problem && (
        <span className="bad clip" role="alert" title={problem}>
          {problem}
        </span>
      )}
      {!result && !problem && <ProgressBar label="Comparing" />}
      <span className="compare-modes">
        {MODES.map(([choice, title]) => (
          <button
            key={choice}
            type="button"
            aria-pressed={choice === mode}
            onClick={() => viewport.adjustComparing({ mode: choice })}
          >
            {title}
          </button>
        ))}
      </span>
      <IconButton icon={X} label="End the overlay" onClick={() => viewport.stopComparing()} />
    </section>
  );
}
