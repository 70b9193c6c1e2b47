/** Visited flags and waivers. The service keeps them; a change shows here at once, and in other windows soon after. */
import { type Marker, type Review, type Reviewed, reviewKey } from "../../core/marker.ts";
import { ask, request } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { SharedValue } from "../stores/shared.ts";
import { createStore } from "../stores/store.ts";

/** By rule, then by `reviewKey`. A waiver that has been withdrawn stays as `waived: false`, to overrule the run's. */
type Reviews = ReadonlyMap<string, ReadonlyMap<string, Review>>;

export const useReviews = createStore<{ reviews: Reviews }>({ reviews: new Map() });

const WITHDRAWN: Review = { waived: false, comment: "" };
const changeNotice = new SharedValue<string>("reviews", () => void loadReviews().catch(reportError));

/** As of now; the marker itself says how it stood when its check ran. */
export function reviewOf(marker: Marker): Review {
  const later = useReviews.getState().reviews.get(marker.rule)?.get(reviewKey(marker));
  return later ? { visited: marker.visited, waived: marker.waived, comment: marker.comment, ...later } : marker;
}

function apply(before: Reviews, changes: readonly Reviewed[]): void {
  const reviews = new Map(before);
  for (const [rule, ofRule] of Map.groupBy(changes, (change) => change.rule)) {
    const byKey = new Map(reviews.get(rule));
    for (const { rule: _, cell, box, ...review } of ofRule) {
      const key = reviewKey({ rule, cell, box });
      byKey.set(key, { ...byKey.get(key), ...review });
    }
    reviews.set(rule, byKey);
  }
  useReviews.setState({ reviews });
}

export function forgetReviews(): void {
  useReviews.setState({ reviews: new Map() });
}

export async function loadReviews(): Promise<void> {
  const id = useDocument.getState().summary?.id;
  const stored = id === undefined ? [] : await ask<Reviewed[]>(`/documents/${id}/reviews`);
  if (id !== useDocument.getState().summary?.id) return;
  const withdrawn = Array.from(useReviews.getState().reviews, ([rule, byKey]) => {
    const known = Array.from(byKey, ([key, review]) => [key, "waived" in review ? WITHDRAWN : review] as const);
    return [rule, new Map(known)] as const;
  });
  apply(new Map(withdrawn), stored);
}

/** A waiver goes to all that a folded marker stands for, and a visit only to the first. */
export async function review(markers: readonly Marker[], change: Review): Promise<void> {
  const id = useDocument.getState().summary?.id;
  const changes = markers.map(({ rule, cell, box }) => ({ rule, cell, box, ...change }));
  const sent = "waived" in change ? changes.map((each, at) => ({ ...each, lattice: markers[at].lattice })) : changes;
  await request(`/documents/${id}/reviews`, { body: { changes: sent } });
  apply(useReviews.getState().reviews, changes);
  changeNotice.write(crypto.randomUUID());
}
