/** How many of the chosen run's markers are open, and how many waived, as of now. */
import { useMemo } from "react";
import { useMarkers } from "./chosen-markers.ts";
import { reviewOf, useReviews } from "./reviews.ts";

export interface Standing {
  readonly open: number;
  readonly waived: number;
}

export function useStanding(): Standing {
  const [listed, groups] = [useMarkers(({ run }) => run?.markers?.count ?? 0), useMarkers((state) => state.groups)];
  const { reviews } = useReviews();
  return useMemo(() => {
    let [all, waived] = [0, 0];
    for (const { title, markers } of groups ?? []) {
      // Visits come with every click, and alone they leave a million markers as they are.
      const mayDiffer = reviews
        .get(title)
        ?.values()
        .some((each) => "waived" in each);
      for (const marker of markers) waived += Number((mayDiffer ? reviewOf(marker) : marker).waived === true);
      all += markers.length;
    }
    return { open: groups ? all - waived : listed, waived };
  }, [listed, groups, reviews]);
}
