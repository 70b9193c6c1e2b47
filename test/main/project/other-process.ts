/** A second program on a project: `node other-process.ts ROLE PROJECT [NAME]`. It prints what happened, as JSON. */
import { dirname, join } from "node:path";
import { addShapes } from "../../../core/cells/edit-view.ts";
import { findView } from "../../../core/cells/library.ts";
import { InputError } from "../../../core/input-error.ts";
import { Project } from "../../../main/project/project.ts";
import { LEAF, layout, scattered, square } from "./layouts.ts";

const NOBODY = 65534;
const [role, path, name] = process.argv.slice(2);

function outcomeOf(attempt: () => unknown): string {
  try {
    attempt();
    return "done";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

const ROLES: Record<string, () => unknown> = {
  /** Opens and closes for every other edit, so that the write-ahead log comes and goes under the others. */
  append() {
    for (let x = 0; x < 40; x += 2) {
      using project = Project.open(path);
      for (const at of [x, x + 1]) {
        project.change(name, (edit) =>
          edit.editView(LEAF, (view) =>
            addShapes(view, "5/0", (shapes) => shapes.addLabel({ text: name, x: at, y: 0 })),
          ),
        );
      }
    }
    return "done";
  },

  /** Run under a limit on the size of files. */
  overfill() {
    using project = Project.open(path);
    const big = scattered(100_000);
    const library = {
      ...project.library,
      cells: new Map([["big", { name: "big", views: new Map([["layout", big]]) }]]),
    };
    return [
      outcomeOf(() => project.change("Small", (edit) => edit.putView(LEAF, square(11)))),
      outcomeOf(() => project.change("Big", (edit) => edit.putView(layout("big"), big))),
      outcomeOf(() => project.results.put("big", "x".repeat(2e6))),
      outcomeOf(() => Project.create(join(dirname(path), "new.cuttle"), { library })),
      outcomeOf(() => project.change("Small again", (edit) => edit.putView(LEAF, square(12)))),
    ];
  },

  /** Permissions do not bind root, so it becomes another user, once SQLite is loaded. */
  readOnly() {
    Project.open(path).close();
    if (process.getuid?.() === 0) {
      process.setgid?.(NOBODY);
      process.setuid?.(NOBODY);
    }
    using project = Project.open(path);
    return {
      readOnly: project.readOnly,
      boxes: [...(findView(project.library, LEAF)?.layers.get("1/0")?.boxes ?? [])],
      change: outcomeOf(() => project.change("Grow", (edit) => edit.putView(LEAF, square(11)))),
      cache: outcomeOf(() => project.results.put("a", 1)),
      create: outcomeOf(() => Project.create(join(dirname(path), "new.cuttle")).close()),
    };
  },
};

console.log(JSON.stringify(ROLES[role]()));
