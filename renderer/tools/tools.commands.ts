/** A command for each tool. */
import { focusCanvas } from "../app/dock.ts";
import { hasSubject } from "../canvas/viewports.ts";
import type { Command } from "../commands/command.ts";
import { features } from "../registry.ts";
import { chosenTool } from "./runner.ts";
import { useTool } from "./tool.ts";

export default function toolCommands(): Command[] {
  return features.tools.map((tool) => ({
    id: `tool.${tool.id}`,
    title: tool.title,
    menu: "Tools",
    order: tool.order,
    keys: tool.keys,
    icon: tool.icon,
    isEnabled: hasSubject,
    isChecked: () => chosenTool() === tool,
    run() {
      useTool.setState({ tool });
      focusCanvas();
    },
  }));
}
