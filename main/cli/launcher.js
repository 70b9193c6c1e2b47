#!/usr/bin/env node
/**
 * The `cuttle` bin. Any Node from 20 on can run it, so it is plain JavaScript: on Node 24 it loads the command line,
 * and on an older one it runs the command line on the Node 24 that was installed with the package.
 */
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const bundle = new URL("../../dist/node/cli.js", import.meta.url);
const entry = existsSync(bundle) ? bundle : new URL("./main.ts", import.meta.url);

if (Number.parseInt(process.versions.node, 10) >= 24) {
  await import(entry.href);
} else {
  const { runOnPackagedNode } = await import("./packaged-node.js");
  runOnPackagedNode(fileURLToPath(new URL("../..", import.meta.url)), [fileURLToPath(entry), ...process.argv.slice(2)]);
}
