/** A `.lyrdb` file that is opened or dropped is listed over the shown layout. */
import { InputError } from "../../core/input-error.ts";
import { launch } from "../jobs/launch.ts";
import { jobNamed } from "../jobs/runs.ts";
import type { Opener } from "../registry.ts";
import { hasDocument } from "../stores/document.ts";

export default {
  extensions: ["lyrdb"],
  open(file) {
    const job = jobNamed("markers");
    if (!job || !hasDocument()) throw new InputError("open a layout first: a .lyrdb file holds only its markers");
    return launch(job, { options: { file } });
  },
} satisfies Opener;
