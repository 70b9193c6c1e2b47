/** Going down into an instance and up again, while the rest of the layout stays in sight. */
import { InputError } from "../../core/input-error.ts";
import type { Item, Picked, Step } from "../../main/service/canvas/protocol.ts";
import type { CommandSource } from "../commands/command.ts";
import { selectedOn } from "../selection/selecting.ts";
import { askSight } from "./sight.ts";
import type { Viewport } from "./viewport.ts";
import { activeViewport, hasSubject, usePointer } from "./viewports.ts";

function pathOf(viewport: Viewport): readonly Step[] {
  return viewport.useState.getState().descent?.path ?? [];
}

function isSameStep(a: Step, b: Step): boolean {
  return a.index === b.index && a.column === b.column && a.row === b.row;
}

/** One level towards the selection, or else into the instance under the mouse. */
async function descend(): Promise<void> {
  const viewport = activeViewport();
  const here = pathOf(viewport);
  const isBelow = ({ path }: Item): boolean =>
    path.length > here.length && here.every((step, level) => isSameStep(step, path[level]));
  const { at } = usePointer.getState();
  const underMouse = async (): Promise<Item | undefined> =>
    at && (await askSight<Picked>(viewport, "pick", { at, depth: 0, layers: [] }))?.items.find(isBelow);
  const item = selectedOn(viewport).find(isBelow) ?? (await underMouse());
  if (!item) throw new InputError("to descend, select an instance or a shape inside one, or point at one");
  await viewport.descend(item.path.slice(0, here.length + 1));
}

function ascend(): Promise<void> {
  const viewport = activeViewport();
  return viewport.descend(pathOf(viewport).slice(0, -1));
}

function showAsTop(): Promise<boolean> {
  const viewport = activeViewport();
  return viewport.show(pathOf(viewport).at(-1));
}

const canDescend = (): boolean => hasSubject() && !activeViewport().useState.getState().comparing;
const isDescended = (): boolean => pathOf(activeViewport()).length > 0;

export default [
  {
    id: "view.descend",
    title: "Descend",
    menu: "Cell",
    order: 1,
    keys: ["Ctrl+D"],
    isEnabled: canDescend,
    run: descend,
  },
  { id: "view.ascend", title: "Ascend", menu: "Cell", order: 2, keys: ["Ctrl+A"], isEnabled: hasSubject, run: ascend },
  {
    id: "view.leaveContext",
    title: "Show without its context",
    menu: "Cell",
    order: 3,
    isEnabled: isDescended,
    run: showAsTop,
  },
] satisfies CommandSource;
