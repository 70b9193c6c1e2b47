/** The technology, and its grid. */
import type { ReactNode } from "react";
import { formatLength } from "../format.ts";
import type { StatusItem } from "../registry.ts";
import { useDocument } from "../stores/document.ts";

function Content(): ReactNode {
  const { summary } = useDocument();
  if (!summary) return null;
  if (!summary.technology) return <span>No technology</span>;
  const { name, grid, guessed } = summary.technology;
  return (
    <>
      <span className="figure">Grid {formatLength(grid)}</span>
      <span>{guessed ? `${name} (guessed)` : name}</span>
    </>
  );
}

export default { id: "technology", order: 80, Content } satisfies StatusItem;
