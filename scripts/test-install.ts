/**
 * Installs Cuttle outside the checkout in each way that users get it, and makes each copy work: `npm pack`'s tarball,
 * a git URL (of the last commit), and the folder that `electron-builder --dir` makes around a dummy Electron.
 *
 *     node scripts/test-install.ts [tarball] [git] [desktop]
 */
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { parse } from "yaml";
import { findPackagedNode } from "../main/cli/packaged-node.cjs";
import { packageRoot } from "../main/package-root.ts";
import { listSamples } from "../main/samples.ts";
import type { RunSummary, Session } from "../main/service/protocol.ts";

type Argv = readonly [command: string, ...args: string[]];

const root = packageRoot();
const scratch = mkdtempSync(join(tmpdir(), "cuttle install é "));
const [sample] = listSamples();

/** A user's environment: the system's Node, and nothing of the checkout or of the npm script that runs us. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes(join("node_modules", ".bin")))
    .join(delimiter),
  CUTTLE_HOME: join(scratch, "home"),
};

function run([command, ...args]: Argv, cwd: string, status = 0): string {
  const done = spawnSync(command, args, { cwd, env, encoding: "utf8", maxBuffer: 1 << 28 });
  assert.equal(done.status, status, `${command} ${args.join(" ")}\n${done.error ?? ""}${done.stdout}${done.stderr}`);
  return done.stdout;
}

function newFolder(...names: string[]): string {
  const folder = join(scratch, ...names);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Runs a DRC through the service's routes, as the window does, and returns its result. */
async function checkThroughService(url: URL): Promise<unknown> {
  const headers = { Authorization: `Bearer ${url.searchParams.get("token")}`, "Content-Type": "application/json" };
  const call = async <Reply>(route: string, body?: object): Promise<Reply> => {
    const request = { method: body ? "POST" : "GET", headers, body: JSON.stringify(body) };
    const reply = await fetch(new URL(`/api/${route}`, url), request);
    assert.ok(reply.ok, `${route}: ${await reply.clone().text()}`);
    return reply.json();
  };
  const { documents } = await call<Session>("session");
  let drc = await call<RunSummary>("jobs/drc", { document: documents[0].id });
  for (; drc.state === "running"; await sleep(50)) drc = await call<RunSummary>(`runs/${drc.id}`);
  assert.equal(drc.state, "done", drc.description);
  return call(`runs/${drc.id}/result`);
}

async function requireServes([command, ...args]: Argv, cwd: string): Promise<void> {
  const child = spawn(command, [...args, "serve", "sample.cuttle"], { cwd, env, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit");
  try {
    const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
    const url = new URL(line);
    const script = /<script[^>]+src="([^"]+)"/.exec(await (await fetch(url)).text());
    assert.ok(script, "the page names no script");
    assert.match((await fetch(new URL(script[1], url))).headers.get("content-type") ?? "", /javascript/);
    requireTheOneViolation(await checkThroughService(url));
  } finally {
    child.kill();
  }
  assert.deepEqual(await exited, [0, null]);
}

function requireTheOneViolation(result: unknown): void {
  assert.equal((result as { violations: unknown[] }).violations.length, 1);
}

async function requireWorks(cuttle: Argv, cwd: string): Promise<void> {
  cpSync(sample.layout, join(cwd, "sample.cif"));
  run([...cuttle, "import", "sample.cif", "--tech", sample.technology, "-o", "sample.cuttle"], cwd);
  requireTheOneViolation(JSON.parse(run([...cuttle, "drc", "sample.cuttle", "--json"], cwd, 1)));
  for (const [file, start] of [
    ["sample.pdf", "%PDF"],
    ["sample.png", "\x89PNG"],
  ]) {
    run([...cuttle, "plot", "sample.cuttle", "-o", file, "--dpi", "50"], cwd);
    assert.equal(readFileSync(join(cwd, file), "latin1").slice(0, 4), start);
  }
  await requireServes(cuttle, cwd);
}

async function testTarball(): Promise<void> {
  const [folder, prefix] = [newFolder("tarball"), newFolder("tarball", "prefix")];
  const packed = run(["npm", "pack", "--silent", "--pack-destination", folder], root).trim().split("\n").at(-1);
  run(["npm", "install", "--global", "--prefer-offline", "--prefix", prefix, `./${packed}`], folder);
  await requireWorks([join(prefix, "bin", "cuttle")], folder);
}

/** The declarations must resolve with only what a user's installation holds. */
function requireApi(folder: string): void {
  const script = 'import { Project } from "cuttle";\nconsole.log(Project.open("sample.cuttle").library.cells.size);\n';
  writeFileSync(join(folder, "use.mts"), `${script}// @ts-expect-error\n() => Project.open(1);\n`);
  assert.ok(Number(run([process.execPath, "use.mts"], folder)) > 1);
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  run([process.execPath, tsc, "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "use.mts"], folder);
}

async function testGit(): Promise<void> {
  const folder = newFolder("git");
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  run(["npm", "install", "--prefer-offline", "--allow-git=all", `git+${pathToFileURL(root)}`], folder);
  await requireWorks([join(folder, "node_modules", ".bin", "cuttle")], folder);
  requireApi(folder);
}

/** Fuses cannot be set on a dummy, so the whole configuration is validated, and then packed without them. */
async function testDesktop(): Promise<void> {
  const folder = newFolder("desktop");
  const configuration = parse(readFileSync(join(root, "electron-builder.yml"), "utf8"));
  const { validateConfiguration } = createRequire(import.meta.url)("app-builder-lib/out/util/config/config.js");
  await validateConfiguration(configuration, { isEnabled: false });

  const electronDist = newFolder("desktop", "dummy");
  newFolder("desktop", "dummy", "resources");
  writeFileSync(join(electronDist, "electron"), "");
  const unfused = { ...configuration, electronFuses: undefined, electronDist, directories: { output: folder } };
  writeFileSync(join(folder, "builder.json"), JSON.stringify(unfused));
  run([process.execPath, join(root, "scripts", "build.ts")], root);
  const builder = join(root, "node_modules", "electron-builder", "cli.js");
  run([process.execPath, builder, "--linux", "--dir", "--config", join(folder, "builder.json")], root);

  const packed = join(folder, `linux${process.arch === "x64" ? "" : `-${process.arch}`}-unpacked`);
  const unpacked = join(packed, "resources", "app.asar.unpacked");
  for (const file of ["desktop.js", "preload.cjs"]) assert.ok(existsSync(join(unpacked, "dist", "node", file)), file);
  const node = findPackagedNode(unpacked) ?? "";
  assert.ok(node.startsWith(unpacked), "the package holds no Node");
  await requireWorks([node, join(unpacked, "dist", "node", "cli.cjs")], folder);
}

const ROUTES: Readonly<Record<string, () => Promise<void>>> = {
  tarball: testTarball,
  git: testGit,
  desktop: testDesktop,
};

try {
  const asked = process.argv.slice(2);
  for (const route of asked.length > 0 ? asked : Object.keys(ROUTES)) {
    assert.ok(Object.hasOwn(ROUTES, route), `no route "${route}"; there are ${Object.keys(ROUTES).join(", ")}`);
    await ROUTES[route]();
    console.log(`${route}: imports, checks, plots and serves`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
