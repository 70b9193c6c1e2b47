/** The latest ruler's reading, as text that can be copied or read aloud. */
import type { ReactNode } from "react";
import { useSubject } from "../canvas/viewports.ts";
import type { StatusItem } from "../registry.ts";
import { readingOf } from "./rulers.overlay.ts";
import { rulersOn, useRulers } from "./rulers.ts";

function Content(): ReactNode {
  useRulers();
  const subject = useSubject();
  const latest = subject && rulersOn(subject.address).at(-1);
  if (!latest) return null;
  const [length, steps] = readingOf(latest, subject.dbu);
  return (
    <output className="figure" aria-label="Ruler" title={steps} style={{ userSelect: "text" }}>
      Ruler {length}
    </output>
  );
}

export default { id: "ruler", order: 68, Content } satisfies StatusItem;
