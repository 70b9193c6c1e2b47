/** The selected marker or group in words, with its waiver. */
import type { ReactNode } from "react";
import { runCommand } from "../commands/command.ts";
import { countOf } from "../format.ts";
import { Button } from "../widgets/buttons.tsx";
import { useMarkers } from "./chosen-markers.ts";
import { measureOf } from "./marker-rows.ts";
import { reviewOf, useReviews } from "./reviews.ts";
import { selectedMarkers } from "./waiving.tsx";

export function MarkerDetails(): ReactNode {
  const selected = useMarkers((state) => state.selected);
  useReviews();
  const markers = selectedMarkers();
  if (!selected || markers.length === 0) return null;
  const [{ rule, message, cell, count }] = markers;
  const waived = markers.filter((marker) => reviewOf(marker).waived);
  const comment = waived[0] && reviewOf(waived[0]).comment;
  const where = `in ${cell}${count > 1 ? `, placed ${countOf(count, "time")}` : ""}`;
  return (
    <aside className="marker-details" aria-label="Marker">
      <p>
        <span className="marker-rule">{rule}</span> {message}
      </p>
      <p className="muted figure">
        {"key" in selected
          ? countOf(markers.length, "marker")
          : [measureOf(selected), where].filter(Boolean).join("; ")}
      </p>
      {waived.length > 0 && (
        <p className="warning">
          {waived.length < markers.length ? `${countOf(waived.length, "marker")} waived` : "Waived"}
          {comment && `: ${comment}`}
        </p>
      )}
      <div className="marker-actions">
        <Button onClick={() => runCommand("markers.waive")}>
          {waived.length < markers.length ? "Waive…" : "Comment…"}
        </Button>
        {waived.length > 0 && <Button onClick={() => runCommand("markers.withdraw")}>Withdraw</Button>}
      </div>
    </aside>
  );
}
