/** The folders of the service's machine, for a window in a browser, which has no file dialog that gives paths. */
import { readdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { type Context, Hono } from "hono";
import { z } from "zod";
import { asFileError } from "../../files/file-errors.ts";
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

export function fileRoutes(): Hono {
  return new Hono()
    .get("/path", async (context) => context.json(await entryOf(askedPath(context))))
    .get("/folder", async (context) => context.json(await listFolder(askedPath(context))));
}
