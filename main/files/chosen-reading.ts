/** Opens a job's input with the user's choices about reading it, which the job's own source knows nothing of. */
import type { JobContext, Source } from "../jobs/job.ts";
import type { ReadingChoices } from "./reading-choices.ts";

export async function withChosenReading<Result>(
  context: JobContext,
  choices: ReadingChoices,
  use: (source: Source) => Result | Promise<Result>,
): Promise<Result> {
  const { runtime, note, request } = context;
  const isChosen = Object.values(choices).some((choice) => (Array.isArray(choice) ? choice.length > 0 : choice));
  if (!isChosen) return use(await context.source());
  const technology = request.tech === undefined ? undefined : await context.technology();
  const { isProjectFile } = await import("../project/detect.ts");
  if (request.input !== undefined && !isProjectFile(request.input)) {
    const { readLayoutFile } = await import("./layout-files.ts");
    const library = await readLayoutFile(request.input, { ...choices, runtime, note, technology });
    return use({ path: request.input, library });
  }
  const { path, project, library } = await context.source();
  const { settleLayers } = await import("./layer-choices.ts");
  return use({ path, project, library: await settleLayers(library, { ...choices, note, technology }) });
}
