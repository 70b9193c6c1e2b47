/** The file that is being read. */
import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { StatusItem } from "../registry.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { ProgressBar } from "../widgets/notices.tsx";
import { useOpening } from "./opening.ts";

function Content(): ReactNode {
  const { opening } = useOpening();
  return (
    opening && (
      <span className="status-item">
        Opening {opening.name}
        <ProgressBar label="Opening" />
        <IconButton icon={X} label="Cancel opening" onClick={opening.cancel} />
      </span>
    )
  );
}

export default { id: "opening", order: 5, Content } satisfies StatusItem;
