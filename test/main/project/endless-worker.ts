/** Does the steps of `endless-work.ts` until it is killed, and prints each version once the store has acknowledged it. */
import { writeSync } from "node:fs";
import { join } from "node:path";
import { importFiles } from "../../../main/project/commands/import-files.ts";
import { Project } from "../../../main/project/project.ts";
import { inlineRuntime } from "../../../native-workers/runtime.ts";
import { editedViews, layoutFile, newProjectFile, stepAt, variantAt } from "./endless-work.ts";

const folder = process.argv[2];
const path = join(folder, "p.cuttle");
const options = { runtime: inlineRuntime(), note: () => {}, technology: join(folder, "t.yaml") };

for (let project = Project.open(path); ; ) {
  const { version } = project;
  // A failed write ends this process, so it cannot outlive the test.
  writeSync(1, `${version}\n`);
  const step = stepAt(version);
  const files = [layoutFile(folder, variantAt(version))];
  if (step === "new project") await importFiles(files, newProjectFile(folder, version), options);
  if (step === "reopen") {
    project.close();
    project = Project.open(path);
  }
  if (step === "import") await importFiles(files, path, { ...options, onClash: "replace" });
  else if (step === "undo" || step === "redo") project[step]();
  else project.change(`Edit ${version}`, (edit) => edit.putViews(editedViews(version)));
  project.refresh();
}
