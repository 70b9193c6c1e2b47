/** Follows every canvas: for its history, for its link, and to keep the page's address true. */
import { allViewports, attachToViewports } from "../canvas/viewports.ts";
import { runCommand } from "../commands/command.ts";
import { rememberInAddress } from "../stores/address.ts";
import { useDocument } from "../stores/document.ts";
import { watch } from "../stores/store.ts";
import { historyOf, useStops } from "./history.ts";
import { awaitedCanvases, CANVASES, keep } from "./kept-canvases.ts";
import { followForLinks, useLinks } from "./links.ts";

/** Browsers limit how often the address may change. */
const ADDRESS_MILLISECONDS = 300;
/** By `MouseEvent.button`. */
const SIDE_BUTTONS: Readonly<Record<number, string>> = { 3: "view.back", 4: "view.forward" };

function rememberCanvases(): void {
  const kept = allViewports().flatMap((viewport) => keep(viewport) ?? awaitedCanvases.get(viewport.id) ?? []);
  if (kept.length > 0) rememberInAddress({ [CANVASES]: JSON.stringify(kept), cell: undefined, view: undefined });
}

export default function followPlaces(): void {
  attachToViewports((viewport) => historyOf(viewport).follow());
  attachToViewports(followForLinks);
  let isDue = false;
  const rememberSoon = (): void => {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      rememberCanvases();
    }, ADDRESS_MILLISECONDS);
  };
  for (const store of [useStops, useLinks]) store.subscribe(rememberSoon);
  // And when a canvas closes.
  attachToViewports(() => rememberSoon);
  watch(
    useDocument,
    ({ summary }) => summary?.id,
    (_id, before) => {
      if (before === undefined) return;
      awaitedCanvases.clear();
      useLinks.setState({ linked: new Set() });
      rememberInAddress({ [CANVASES]: undefined, cell: undefined, view: undefined });
    },
  );
  addEventListener("mouseup", (event) => {
    if (!SIDE_BUTTONS[event.button]) return;
    // Or the browser would leave the page.
    event.preventDefault();
    void runCommand(SIDE_BUTTONS[event.button]);
  });
}
