/** Visited flags, waivers and comments on markers, as a project keeps them: one record for each place. */
import { type Marker, type Review, reviewKey, sitesOf } from "../../core/marker.ts";
import type { Project } from "./project.ts";

export type Reviewed = Pick<Marker, "rule" | "cell" | "box"> & Review;

export function reviewOf({ visited, waived, comment }: Review): Review {
  return { ...(visited && { visited }), ...(waived && { waived }), ...(comment && { comment }) };
}

/** By `reviewKey`. */
export function readReviews(project: Project): Map<string, Review> {
  return project.waivers.entries<Review>();
}

export function listReviews(project: Project): Reviewed[] {
  return Array.from(readReviews(project), ([key, review]) => {
    const [rule, cell, box] = JSON.parse(key);
    return { rule, cell, box, ...review };
  });
}

/** Changes the given fields of each marker's review, and of each that a folded one stands for, in one transaction. */
export function changeReviews(project: Project, changes: readonly (Reviewed & Pick<Marker, "lattice">)[]): void {
  const reviews = new Map<string, Review | undefined>();
  for (const { rule, cell, box, lattice, visited, waived, comment } of changes) {
    for (const site of sitesOf({ rule, cell, box, lattice, count: 1 })) {
      const key = reviewKey(site);
      const before = reviews.get(key) ?? project.waivers.get<Review>(key);
      const after = reviewOf({
        visited: visited ?? before?.visited,
        waived: waived ?? before?.waived,
        comment: comment ?? before?.comment,
      });
      reviews.set(key, Object.keys(after).length > 0 ? after : undefined);
    }
  }
  project.waivers.replaceAll(reviews);
}
