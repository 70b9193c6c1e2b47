/** The folders of the service's machine, for a window in a browser, which has no file dialog that gives paths. */
import { mkdir, readdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { type Context, Hono } from "hono";
import { z } from "zod";
import { InputError } from "../../../core/input-error.ts";
import { writeFileAtomically } from "../../files/atomic.ts";
import { asFileError } from "../../files/file-errors.ts";
import { userDataFolder } from "../../user-folders.ts";
import type { FolderListing, PathEntry } from "../protocol.ts";
import { validate } from "./parts.ts";

const pathText = z.string().refine((text) => !text.includes("\0"), "a path cannot hold a null character");
const querySchema = z.object({ path: pathText.default("."), from: pathText.default(".") });

/** As typed or pasted: perhaps in quotes, from `~`, or relative to the folder `from`. */
function askedPath({ req }: Context): string {
  const { path, from } = validate(querySchema, req.query());
  const bare = path.trim().replace(/^(["'])(.*)\1$/, "$2");
  return resolve(
    from,
    bare.replace(/^~(?=$|[\\/])/, () => homedir()),
  );
}

async function entryOf(path: string): Promise<PathEntry> {
  const found = await stat(path).catch(() => undefined);
  return { path, name: basename(path), kind: !found ? "missing" : found.isDirectory() ? "folder" : "file" };
}

async function listFolder(path: string): Promise<FolderListing> {
  const names = await readdir(path).catch((error: unknown) => {
    throw asFileError(error, "read", path);
  });
  const found = await Promise.all(names.filter((name) => name[0] !== ".").map((name) => entryOf(join(path, name))));
  const { compare } = new Intl.Collator("en", { numeric: true });
  const entries = found
    .filter(({ kind }) => kind !== "missing")
    .sort((a, b) => Number(b.kind === "folder") - Number(a.kind === "folder") || compare(a.name, b.name));
  return { path, parent: dirname(path) === path ? undefined : dirname(path), entries };
}

/** The one route whose body is a file, and may be as large as one. */
export const DROP_ROUTE = "/dropped";

const dropSchema = z.object({
  batch: z.string().regex(/^[0-9a-f]{8,64}$/, "expected hexadecimal digits"),
  name: pathText.regex(/^(?!\.\.?$)[^\\/]+$/, "expected a file name without folders"),
});

/** A browser hands over a dropped file's bytes, never its path. Files that are dropped together share a folder. */
async function keepDropped({ req }: Context): Promise<PathEntry> {
  const { batch, name } = validate(dropSchema, req.query());
  const path = join(userDataFolder(), "dropped", batch, name);
  const body = req.raw.body ?? "";
  await mkdir(dirname(path), { recursive: true });
  // The copy of a project may have been edited since.
  if ((await entryOf(path)).kind === "missing") {
    await writeFileAtomically(path, body).catch((error: unknown) => {
      throw error instanceof InputError ? error : new InputError("the copy was broken off", { file: name });
    });
  } else if (body) await body.pipeTo(new WritableStream());
  return entryOf(path);
}

export function fileRoutes(): Hono {
  return new Hono()
    .put(DROP_ROUTE, async (context) => context.json(await keepDropped(context)))
    .get("/path", async (context) => context.json(await entryOf(askedPath(context))))
    .get("/folder", async (context) => context.json(await listFolder(askedPath(context))));
}
