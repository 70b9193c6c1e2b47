/** The file that is being read. The start screen shows that itself. */
import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { StatusItem } from "../registry.ts";
import { useDocument } from "../stores/document.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { ProgressBar } from "../widgets/notices.tsx";
import { useOpening } from "./opening.ts";

function Content(): ReactNode {
  const { opening } = useOpening();
  const { summary } = useDocument();
  if (!opening || !summary) return null;
  return (
    <span className="status-item">
      {opening.title}
      <ProgressBar label={opening.title} fraction={opening.fraction} />
      <IconButton icon={X} label="Cancel opening" onClick={opening.cancel} />
    </span>
  );
}

export default { id: "opening", order: 5, Content } satisfies StatusItem;
