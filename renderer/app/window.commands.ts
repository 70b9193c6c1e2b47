/** Windows, canvases and panels. */
import { Columns2 } from "lucide-react";
import { activeViewport, hasSubject } from "../canvas/viewports.ts";
import type { Command } from "../commands/command.ts";
import { features, type Panel } from "../registry.ts";
import { hasDocument } from "../stores/document.ts";
import * as dock from "./dock.ts";
import { openWindow } from "./new-window.ts";

function panelCommand({ id, title }: Panel): Command {
  const isChecked = (): boolean => dock.useDock.getState().panels.includes(id);
  // One that is open but hidden behind another is what the user is looking for.
  const run = (): void => (dock.isInFront(id) ? dock.closePanel(id) : dock.showPanel(id));
  return {
    id: `panel.${id}`,
    title: `${title} panel`,
    menu: "Window",
    order: 20,
    isEnabled: hasDocument,
    isChecked,
    run,
  };
}

function onDock(id: string, title: string, order: number, run: () => unknown, rest?: Partial<Command>): Command {
  return { id: `window.${id}`, title, menu: "Window", order, isEnabled: hasDocument, run, ...rest };
}

export default function windowCommands(): Command[] {
  const onCanvas = { isEnabled: hasSubject };
  return [
    { id: "window.new", title: "New window", menu: "Window", order: 10, run: () => openWindow() },
    onDock("newTab", "New canvas tab", 11, () => dock.openCanvas("within"), onCanvas),
    onDock("splitRight", "Split right", 12, () => dock.openCanvas("right"), {
      ...onCanvas,
      keys: ["Ctrl+\\"],
      icon: Columns2,
    }),
    onDock("splitDown", "Split down", 13, () => dock.openCanvas("below"), onCanvas),
    onDock("closeCanvas", "Close canvas", 14, () => dock.closePanel(activeViewport().id), {
      isEnabled: () => dock.useDock.getState().canvases.length > 1,
    }),
    ...features.panels.map(panelCommand),
    onDock("maximise", "Canvas only", 30, dock.toggleMaximised, { isChecked: dock.isMaximised }),
    onDock("float", dock.isFloating() ? "Dock this panel" : "Float this panel", 31, dock.toggleFloating),
    onDock("nextPanel", "Next panel", 32, () => dock.focusNextPanel(1), { keys: ["F6"] }),
    onDock("previousPanel", "Previous panel", 33, () => dock.focusNextPanel(-1), {
      keys: ["Shift+F6"],
      menu: undefined,
    }),
    onDock("reset", "Reset panels", 34, dock.resetPanels),
  ];
}
