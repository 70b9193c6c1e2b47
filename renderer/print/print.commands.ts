import { Printer } from "lucide-react";
import { activeViewport } from "../canvas/viewports.ts";
import type { CommandSource } from "../commands/command.ts";
import { hasDocument } from "../stores/document.ts";
import { openPrintDialog } from "./print-dialog.tsx";

export default [
  {
    id: "file.print",
    title: "Print…",
    menu: "File",
    order: 85,
    keys: ["Ctrl+P"],
    icon: Printer,
    isEnabled: hasDocument,
    run: () => openPrintDialog(activeViewport()),
  },
] satisfies CommandSource;
