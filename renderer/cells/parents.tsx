/** Under the tree: the cells that place the selected one. */
import { ChevronDown, ChevronRight, CornerLeftUp } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import * as z from "zod/mini";
import { activeViewport } from "../canvas/viewports.ts";
import { countOf, formatCount } from "../format.ts";
import { describeView } from "../places/place.ts";
import { useDocument } from "../stores/document.ts";
import { definePreference } from "../stores/preferences.ts";
import { type RowView, VirtualList } from "../widgets/virtual-list.tsx";
import { type Parent, parentsOf } from "./census.ts";
import type { TreeSelection } from "./tree-state.ts";

const parentsPreference = definePreference("parents", z.boolean(), true);

function rowOf(parent: Parent): RowView {
  const content = (
    <>
      <CornerLeftUp className="cell-icon" />
      <span className="grow clip keep-end">
        <bdi>{describeView(parent)}</bdi>
      </span>
      <span className="figure muted">×{formatCount(parent.placements)}</span>
    </>
  );
  return { content, label: describeView(parent), title: describeView(parent) };
}

export interface ParentsProps {
  readonly selection: TreeSelection | undefined;
  /** The cell on the canvas, and how often the selected one is below it. */
  readonly shown: string | undefined;
  readonly total: number | undefined;
}

/** Its height does not depend on the selection, so that rows never move between the clicks of a double click. */
export function Parents({ selection, shown, total }: ParentsProps): ReactNode {
  const { contents } = useDocument();
  const isOpen = parentsPreference.use();
  const [selected, select] = useState<Parent>();
  const parents = useMemo(() => (selection ? parentsOf(contents?.cells ?? [], selection) : []), [contents, selection]);
  const Twisty = isOpen ? ChevronDown : ChevronRight;
  return (
    <section className="parents" aria-label="Parents">
      <button type="button" aria-expanded={isOpen} onClick={() => parentsPreference.set(isOpen ? false : undefined)}>
        <Twisty className="muted" />
        <span>{parents.length > 0 ? countOf(parents.length, "parent") : "No parents"}</span>
        {total !== undefined && (
          <span
            className="parents-total grow clip figure muted"
            title={`Placed ${countOf(total, "time")} at all levels of ${shown}`}
          >
            ×{formatCount(total)} in {shown}
          </span>
        )}
      </button>
      {isOpen && (
        <VirtualList
          label="Parents"
          count={parents.length}
          row={(index) => rowOf(parents[index])}
          selected={parents.indexOf(selected as Parent)}
          onSelect={(index) => select(parents[index])}
          onOpen={(index) => activeViewport().show({ cell: parents[index].cell, view: parents[index].view })}
        />
      )}
    </section>
  );
}
