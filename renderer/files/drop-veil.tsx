/** Makes the whole window a target for files, and says so while they are held over it. */
import { FileDown } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { reportError } from "../stores/log.ts";
import { openDropped } from "./dropping.ts";

export function DropVeil(): ReactNode {
  const [isHeld, setHeld] = useState(false);
  useEffect(() => {
    // Each element that the files pass over is entered before the last is left.
    let depth = 0;
    const listen = (event: DragEvent): void => {
      const { type, dataTransfer } = event;
      if (!dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (type !== "dragover") depth = type === "drop" ? 0 : Math.max(0, depth + (type === "dragenter" ? 1 : -1));
      setHeld(depth > 0);
      if (type !== "drop") return;
      const entries = [...dataTransfer.items].map((item) => item.webkitGetAsEntry());
      const folders = entries.flatMap((entry) => (entry?.isDirectory ? entry.name : []));
      openDropped([...dataTransfer.files], folders).catch(reportError);
    };
    const detached = new AbortController();
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const) {
      addEventListener(type, listen, { capture: true, signal: detached.signal });
    }
    return () => detached.abort();
  }, []);
  return (
    isHeld && (
      <div className="drop-veil">
        <p>
          <FileDown /> Drop to open
        </p>
      </div>
    )
  );
}
