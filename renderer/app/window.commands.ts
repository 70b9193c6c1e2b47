/** Windows, canvases and panels. */
import { activeViewport, hasSubject } from "../canvas/viewports.ts";
import type { Command } from "../commands/command.ts";
import { features } from "../registry.ts";
import { hasDocument } from "../stores/document.ts";
import { closePanel, openCanvas, resetPanels, showPanel, useDock } from "./dock.ts";

function newWindow(): unknown {
  const place = Object.entries<string>({ ...activeViewport().address });
  if (window.cuttle) return window.cuttle.newWindow(String(new URLSearchParams(place)));
  const address = new URL(location.href);
  for (const [name, value] of place) address.searchParams.set(name, value);
  return window.open(address, "_blank", "noopener");
}

function canvasCommand(id: string, title: string, direction: Parameters<typeof openCanvas>[0]): Command {
  return {
    id: `window.${id}`,
    title,
    menu: "Window",
    order: 11,
    isEnabled: hasSubject,
    run: () => openCanvas(direction),
  };
}

export default function windowCommands(): Command[] {
  const panels = features.panels.map(({ id, title }): Command => {
    const isChecked = (): boolean => useDock.getState().panels.includes(id);
    const run = (): void => (isChecked() ? closePanel(id) : showPanel(id));
    return {
      id: `panel.${id}`,
      title: `${title} panel`,
      menu: "Window",
      order: 20,
      isEnabled: hasDocument,
      isChecked,
      run,
    };
  });
  return [
    { id: "window.new", title: "New window", menu: "Window", order: 10, run: newWindow },
    canvasCommand("newTab", "New canvas tab", "within"),
    canvasCommand("splitRight", "Split right", "right"),
    canvasCommand("splitDown", "Split down", "below"),
    ...panels,
    { id: "window.reset", title: "Reset panels", menu: "Window", order: 30, isEnabled: hasDocument, run: resetPanels },
  ];
}
