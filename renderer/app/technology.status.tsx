/** The technology, and its grid. */
import type { ReactNode } from "react";
import { runCommand } from "../commands/command.ts";
import { formatLength } from "../format.ts";
import type { StatusItem } from "../registry.ts";
import { useDocument } from "../stores/document.ts";

function Content(): ReactNode {
  const { summary } = useDocument();
  if (!summary) return null;
  const { name = "No technology", grid, guessed } = summary.technology ?? {};
  return (
    <>
      {grid !== undefined && <span className="figure">Grid {formatLength(grid)}</span>}
      <button type="button" title="Choose the technology" onClick={() => runCommand("file.technology")}>
        {guessed ? `${name} (guessed)` : name}
      </button>
    </>
  );
}

export default { id: "technology", order: 80, Content } satisfies StatusItem;
