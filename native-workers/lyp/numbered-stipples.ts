/** The stipples that a `.lyp` file names without defining: `I0` to `I46`. The peer tests compare them with KLayout's. */
import { type Stipple, smallestRepeat } from "../../core/drawing/stipples.ts";

/** A word a stipple, and a byte a row, from the top. */
const BITMAPS = `
  ff 00 aa55 88002200 88442211 8040201008040201 cc663399 c06030180c060381 88112244 8001020408102040 cc993366
  c08103060c183060 88552255 8041221408142241 cccc3333 c0e1331e0c1e33e1 f0f0f0f00f0f0f0f 44a0440a44a0440a
  44e0440e44e0440e 40a0f10008143e00 f1a040003e140800 2220f82022028f02 0000f80000008f00 8160180681601806
  8106186081061860 8844442222111188 1122224444888811 8166186681661866 2255880022558800 3844830038448300
  f5deb7fa6fdd7baf 0a21480590228450 aaaa 44444444 66666666 10101010 18181818 ff00 00ff0000 00ffff00
  000000ff00000000 000000ffff000000 ffaa 44ff4444 66ffff66 101010ff10101010 181818ffff181818`;

function rowOf(byte: string): string {
  return Number.parseInt(byte, 16).toString(2).padStart(8, "0").replaceAll("1", "x").replaceAll("0", ".");
}

export const NUMBERED_STIPPLES: readonly Stipple[] = BITMAPS.trim()
  .split(/\s+/)
  .map((word) => smallestRepeat((word.match(/../g) ?? []).map(rowOf)));
