/** What all windows on a document have in common, besides its contents and runs. */
import { useRulers } from "../rulers/rulers.ts";
import { useHighlights } from "../selection/highlights.ts";
import { useSelection } from "../selection/selection.ts";
import { shareStore } from "../stores/shared.ts";

export default function shareBetweenWindows(): void {
  shareStore("selection", useSelection);
  shareStore("highlights", useHighlights);
  shareStore("rulers", useRulers);
}
