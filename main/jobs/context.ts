/** The `JobContext` of one run. Each part is worked out when it is first asked for, and only once. */
import { InputError } from "../../core/input-error.ts";
import type { Technology } from "../../core/technology/technology.ts";
import { type Runtime, throwIfCancelled } from "../../native-workers/runtime.ts";
import { bundledTechnologyNames } from "../bundled-technologies.ts";
import { technologyFrom, technologyNamed, technologySuiting } from "./built-technologies.ts";
import { chooseViews } from "./choose-views.ts";
import type { JobContext, Source } from "./job.ts";
import { openSource } from "./open-source.ts";
import type { JobRequest } from "./request.ts";

export interface ContextParts {
  readonly job: string;
  readonly request: JobRequest;
  /** Already open, and not ours to close. */
  readonly source: Source | undefined;
  readonly runtime: Runtime;
  readonly note: (message: string) => void;
}

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let value: Promise<Value> | undefined;
  return () => (value ??= make());
}

export function createContext(parts: ContextParts): { context: JobContext; close(): Promise<void> } {
  const { job, request, runtime, note } = parts;
  let opened: Source | undefined;

  const namedTechnology = once(async (): Promise<Technology | undefined> => {
    return request.tech === undefined ? undefined : technologyNamed(request.tech);
  });

  const source = once(async (): Promise<Source> => {
    if (parts.source) return parts.source;
    if (request.input === undefined) throw new InputError(`${job} needs a project or a layout file`);
    opened = await openSource(request.input, { runtime, note, technology: await namedTechnology() });
    throwIfCancelled(runtime.cancel);
    return opened;
  });

  const optionalTechnology = once(async (): Promise<Technology | undefined> => {
    const named = await namedTechnology();
    if (named || (!parts.source && request.input === undefined)) return named;
    const { project, library } = await source();
    const stored = project?.technologySource;
    if (stored) return technologyFrom(stored);
    const guess = await technologySuiting(library);
    if (guess) note(`the layers look like ${guess.name}, so that technology is used; --tech names another`);
    return guess;
  });

  const context: JobContext = {
    runtime,
    request,
    source,
    note,
    optionalTechnology,
    chosenViews: once(async () => chooseViews((await source()).library, request)),
    async technology() {
      const technology = await optionalTechnology();
      if (technology) return technology;
      const names = bundledTechnologyNames().join(", ");
      throw new InputError(`the layers match no known technology; give --tech with a file or one of ${names}`);
    },
    async checkDestination(output) {
      (await import("./save-views.ts")).destinationOf(await source(), output);
    },
    async saveViews(views, output) {
      const { saveViews } = await import("./save-views.ts");
      const technology = await optionalTechnology();
      await saveViews(views, output, { job, source: await source(), technology, runtime, note });
    },
  };
  return { context, close: async () => opened?.project?.close() };
}
