/** A run's markers by rule and cell. Selecting one zooms to it. */
import { ChevronDown, ChevronUp, Download, RotateCw } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import type { Marker } from "../../core/marker.ts";
import { runCommand } from "../commands/command.ts";
import { formatCoordinate, formatCount, formatTime, matcherOf } from "../format.ts";
import { runAgain } from "../jobs/launch.ts";
import { RunIcon } from "../jobs/run-icon.tsx";
import { titleOf, useOwnRuns, verdictOf } from "../jobs/runs.ts";
import type { Panel } from "../registry.ts";
import { useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { Button, IconButton } from "../widgets/buttons.tsx";
import { Empty, Problem, SearchBox } from "../widgets/notices.tsx";
import { type RowView, VirtualList } from "../widgets/virtual-list.tsx";
import { chooseMarkerRun, hasMarkers, useMarkers, visitMarker } from "./chosen-markers.ts";
import { MarkerDetails } from "./marker-details.tsx";
import { type MarkerGroup, markerRows, measureOf } from "./marker-rows.ts";
import { reviewOf, useReviews } from "./reviews.ts";
import { useStanding } from "./standing.ts";
import "./markers.css";

/** With more markers than this, the rules start closed, so that all of them are in sight. */
const MOST_OPEN_AT_FIRST = 20;

function groupRow({ title, markers, total, cells }: MarkerGroup, isExpanded: boolean): RowView {
  const { message = "" } = markers[0];
  const remark = cells && markers.at(-1)?.message === message ? message : "";
  const content = (
    <>
      <span className={cells ? "marker-rule" : "clip"}>{title}</span>
      <span className="badge">{formatCount(markers.length)}</span>
      <span className="grow clip muted">{remark}</span>
      {total > markers.length && <span className="figure muted">{formatCount(total)} placed</span>}
    </>
  );
  return { content, level: cells ? 0 : 1, isExpanded, title: remark || title };
}

function markerRow(marker: Marker, dbu: number): RowView {
  const { visited, waived, comment } = reviewOf(marker);
  const { box, count, lattice, message } = marker;
  const [x, y] = [box[0] + box[2], box[1] + box[3]].map((sum) => formatCoordinate(sum / 2, dbu));
  const content = (
    <>
      <span className={visited || waived ? "marker-dot visited" : "marker-dot"} />
      <span className="figure marker-place">
        ({x}, {y})
      </span>
      <span className="grow clip figure">
        <span className={waived ? "marker-waived" : ""}>{measureOf(marker) || message}</span>
        {waived && <span className="muted"> Waived{comment && `: ${comment}`}</span>}
      </span>
      {lattice && <span className="figure muted">{`first of ${lattice.columns} × ${lattice.rows}`}</span>}
      {count > 1 && <span className="figure muted">×{formatCount(count)}</span>}
    </>
  );
  return { content, level: 2, title: message, className: "marker" };
}

function MarkerList({ query }: { query: string }): ReactNode {
  const { groups, opened, selected, problem } = useMarkers();
  useReviews();
  const dbu = useDocument(({ contents }) => contents?.dbu) ?? 1;
  const isFew = (groups ?? []).reduce((sum, { markers }) => sum + markers.length, 0) <= MOST_OPEN_AT_FIRST;
  const { rows, isOpen } = useMemo(() => {
    const matches = matcherOf(query);
    const found = (groups ?? []).flatMap((rule) => {
      const cells = rule.cells?.filter(({ title, markers }) => matches(`${rule.title} ${title} ${markers[0].message}`));
      if (cells?.length === rule.cells?.length) return [rule];
      const total = cells?.reduce((sum, cell) => sum + cell.total, 0) ?? 0;
      return cells?.length ? [{ ...rule, cells, total, markers: cells.flatMap(({ markers }) => markers) }] : [];
    });
    const isOpen = ({ key, cells }: MarkerGroup): boolean => opened.get(key) ?? (isFew || !cells);
    return { rows: markerRows(found, isOpen), isOpen };
  }, [groups, opened, query, isFew]);
  const at = useMemo(() => (selected ? rows.indexOf(selected) : -1), [rows, selected]);
  if (problem) return <Problem>{problem}</Problem>;
  if (!groups) return <Empty>Loading…</Empty>;
  if (rows.length === 0) return <Empty>{groups.length > 0 ? "No marker matches." : "There is nothing to mark."}</Empty>;
  const expand = (index: number, isExpanded?: boolean): void => {
    const row = rows[index];
    if ("key" in row) useMarkers.setState({ opened: new Map(opened).set(row.key, isExpanded ?? !isOpen(row)) });
    else visitMarker(row, true).catch(reportError);
  };
  const select = (index: number): void => {
    const row = rows[index];
    if ("key" in row) useMarkers.setState({ selected: row });
    else visitMarker(row).catch(reportError);
  };
  const rowAt = (index: number): RowView => {
    const row = rows[index];
    return "key" in row ? groupRow(row, isOpen(row)) : markerRow(row, dbu);
  };
  return (
    <VirtualList
      label="Markers"
      count={rows.length}
      row={rowAt}
      selected={at}
      onSelect={select}
      onOpen={(index) => expand(index)}
      onExpand={expand}
    />
  );
}

function Content(): ReactNode {
  const run = useMarkers((state) => state.run);
  const runs = useOwnRuns().filter(hasMarkers);
  const [query, setQuery] = useState("");
  if (!run) {
    return (
      <Empty>
        No check has run yet.<Button onClick={() => runCommand("job.drc")}>Check design rules…</Button>
      </Empty>
    );
  }
  return (
    <>
      <div className="panel-bar marker-bar">
        <RunIcon run={run} />
        <span className="grow clip" role="status" title={run.description}>
          {run.stale && <span className="warning">Stale: the layout has changed since. </span>}
          <span className={run.stale ? "muted" : ""}>{verdictOf(run)}</span>
        </span>
        {runs.length > 1 && (
          <select aria-label="Run" value={run.id} onChange={({ target }) => chooseMarkerRun(target.value)}>
            {runs.map((each) => (
              <option key={each.id} value={each.id}>
                {formatTime(each.started)} {titleOf(each)} {each.request.cell}
              </option>
            ))}
          </select>
        )}
        <SearchBox label="Rule or cell" value={query} onChange={setQuery} />
        <IconButton icon={ChevronUp} label="Previous marker" onClick={() => runCommand("markers.previous")} />
        <IconButton icon={ChevronDown} label="Next marker" keys="!" onClick={() => runCommand("markers.next")} />
        <IconButton icon={Download} label="Save markers" onClick={() => runCommand("markers.save")} />
        <IconButton icon={RotateCw} label="Check again" onClick={() => runAgain(run)} />
      </div>
      <div className="marker-body">
        <MarkerList query={query} />
        <MarkerDetails />
      </div>
    </>
  );
}

function Badge(): ReactNode {
  const count = useStanding().open;
  return count > 0 && <span className="badge">{formatCount(count)}</span>;
}

export default { id: "markers", title: "Markers", place: "bottom", order: 50, Content, Badge } satisfies Panel;
