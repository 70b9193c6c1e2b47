/** Follows the changes that other windows and commands make to the layers' styles. */
import { useDocument } from "../stores/document.ts";
import { refreshStyles } from "./restyling.ts";

export default function followStyles(): void {
  let isOld = false;
  useDocument.subscribe(({ summary, contents }, before) => {
    if (summary?.id !== before.summary?.id) isOld = false;
    else if (summary?.layerStamp !== before.summary?.layerStamp) isOld = true;
    // Contents that are on their way may have left before the change.
    if (!isOld || !contents) return;
    isOld = false;
    refreshStyles();
  });
}
