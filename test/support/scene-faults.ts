/** What is wrong with a scene, found by trying every link and every pair of boxes. */
import { Judge } from "../../native-workers/compact/judge.ts";
import type { Scene } from "../../native-workers/compact/scene.ts";

export function faultsOfAllPairs(scene: Scene): string[] {
  const judge = new Judge(scene);
  const faults: string[] = [];
  for (let a = 0; a < scene.boxCount; a++) {
    for (let b = a + 1; b < scene.boxCount && scene.present[a]; b++) {
      if (scene.present[b] && (judge.clashes(a, b) || judge.pinches(a, b))) faults.push(`${a},${b}`);
    }
  }
  return faults;
}

export function brokenLinks({ links, values }: Scene): number[] {
  const [from, to, weight] = [links.from, links.to, links.weight].map((list) => list.view());
  return [...from.keys()].filter((arc) => values[to[arc]] < values[from[arc]] + weight[arc]);
}
