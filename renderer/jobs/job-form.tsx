/** A job's form, made from its definition. */
import { type ReactNode, useState } from "react";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import type { JobEntry, JobRequest, OptionField } from "../../main/service/protocol.ts";
import { lookUpPath, lookUpTechnology } from "../files/paths.ts";
import { cellsByName, useDocument } from "../stores/document.ts";
import { useSession } from "../stores/session.ts";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { confirm, Form } from "../widgets/form.tsx";
import { type FormValues, optionsOf, valuesOf } from "./form-values.ts";
import { launch } from "./launch.ts";
import { OptionInput } from "./option-input.tsx";

export interface JobFormOptions {
  /** What the form starts with. */
  readonly preset?: JobRequest;
  /** Options that keep their preset values, and are not shown. */
  readonly fixed?: readonly string[];
  /** In place of the job's own title and summary, and of "Run". */
  readonly wording?: { readonly title: string; readonly summary: string; readonly action: string };
  /** By default the run goes on in the jobs panel. */
  readonly run?: (job: JobEntry, asked: JobRequest) => Promise<void>;
}

/** Of a job's own options, these and the required ones are in sight at first. */
const FIRST_OPTIONS = 2;

function common(name: string, description: string, rest: Partial<OptionField> = {}): OptionField {
  return { name, description, type: "string", isList: false, isRequired: false, ...rest };
}

const CELL = common("cell", "", { placeholder: "cell" });
const VIEW = common("view", "", { default: LAYOUT_VIEW });
const ALL_CELLS = common("allTopCells", "Work on every top cell.", { type: "boolean" });
const TECHNOLOGY = common("technology", "A bundled technology or a file; by default the project's own, or a guess.");
const CORES = common("cores", "How many to use; by default all.", { type: "number" });
const COMMON = [CELL, VIEW, ALL_CELLS, TECHNOLOGY, CORES];

function commonValuesOf({ cell, view, allCells, tech, jobs }: JobRequest): FormValues {
  return valuesOf(COMMON, { cell: cell?.[0], view, allTopCells: allCells, technology: tech, cores: jobs });
}

/** Makes the paths absolute. Nothing, if the user would rather not replace a file. */
async function withPaths(job: JobEntry, options: Record<string, unknown>): Promise<typeof options | undefined> {
  const resolved = { ...options };
  for (const { name, file, isList } of job.fields) {
    if (!file || options[name] === undefined) continue;
    const entries = await Promise.all([options[name]].flat().map((path) => lookUpPath(String(path))));
    resolved[name] = isList ? entries.map(({ path }) => path) : entries[0].path;
    // A job without an input adds to its output.
    const replaced = file === "write" && job.input !== "none" && entries.find(({ kind }) => kind === "file");
    if (replaced && !(await confirm("The file exists", `Write to ${replaced.path} all the same?`, "Write"))) return;
  }
  return resolved;
}

async function requestOf(job: JobEntry, choices: FormValues, own: FormValues): Promise<JobRequest | undefined> {
  const chosen = optionsOf(COMMON, choices);
  const options = await withPaths(job, optionsOf(job.fields, own));
  const { cell, view, technology } = chosen as Record<string, string | undefined>;
  const cells = chosen.allTopCells ? { allCells: true } : { cell: cell === undefined ? undefined : [cell] };
  return (
    options && {
      ...(job.input === "cells" && { ...cells, view }),
      tech: technology && (await lookUpTechnology(technology)),
      jobs: chosen.cores as number | undefined,
      options,
    }
  );
}

function JobForm({ job, close, ...form }: JobFormOptions & { job: JobEntry; close: () => void }): ReactNode {
  const { preset = {}, fixed = [], wording, run = launch } = form;
  const [choices, setChoices] = useState(() => commonValuesOf(preset));
  const [own, setOwn] = useState(() => valuesOf(job.fields, preset.options ?? {}));
  const cells = cellsByName(useDocument().contents);
  const technologies = useSession((session) => session.technologies);
  const suggestionsFor = (field: OptionField): readonly string[] | undefined => {
    if (field === TECHNOLOGY) return technologies;
    return field.placeholder === "cell" ? [...cells.keys()] : undefined;
  };
  const input = (field: OptionField, shown = field): ReactNode => {
    const [values, set] = COMMON.includes(field) ? [choices, setChoices] : [own, setOwn];
    return (
      <OptionInput
        key={field.name}
        field={shown}
        value={values[field.name]}
        suggestions={suggestionsFor(field)}
        onChange={(value) => set((before) => ({ ...before, [field.name]: value }))}
      />
    );
  };
  const views = cells.get(String(choices.cell))?.views.map(({ name }) => name) ?? [];
  const fields = job.fields.filter(({ name }) => !fixed.includes(name));
  const first = fields.filter(({ isRequired }, index) => isRequired || index < FIRST_OPTIONS);
  const isOnCells = job.input === "cells";
  // A job that has no options is all about the common ones.
  const [leading, trailing] = job.fields.length === 0 ? [[TECHNOLOGY], []] : [[], wording ? [] : [TECHNOLOGY, CORES]];
  const more = [...fields.filter((field) => !first.includes(field)), ...(isOnCells ? [ALL_CELLS] : []), ...trailing];
  const submit = async (): Promise<void> => {
    const asked = await requestOf(job, choices, own);
    if (!asked) return;
    await run(job, asked);
    close();
  };
  return (
    <Dialog title={wording?.title ?? job.title} summary={wording?.summary ?? job.summary} width={600} close={close}>
      <Form action={wording?.action ?? "Run"} onSubmit={submit} onCancel={close}>
        {isOnCells && !choices.allTopCells && input(CELL)}
        {isOnCells && input(VIEW, { ...VIEW, choices: [...new Set([...views, String(choices.view)])] })}
        {[...leading, ...first].map((field) => input(field))}
        {more.length > 0 && (
          <MoreOptions isOpenAtFirst={Boolean(preset.allCells) || more.some(({ name }) => preset.options?.[name])}>
            {more.map((field) => input(field))}
          </MoreOptions>
        )}
      </Form>
    </Dialog>
  );
}

function MoreOptions({ isOpenAtFirst, children }: { isOpenAtFirst: boolean; children: ReactNode }): ReactNode {
  return (
    <details open={isOpenAtFirst}>
      <summary>More options</summary>
      {children}
    </details>
  );
}

export function openJobForm(job: JobEntry, options: JobFormOptions = {}): Promise<void> {
  return openDialog((close) => <JobForm {...options} job={job} close={close} />);
}
