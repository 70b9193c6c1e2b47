/** A `.lyp` file that is opened or dropped restyles the layers. */
import type { Opener } from "../registry.ts";
import { loadLyp } from "./lyp-files.ts";

export default { extensions: ["lyp"], open: loadLyp } satisfies Opener;
