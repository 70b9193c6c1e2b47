#!/usr/bin/env node
/**
 * The `cuttle` bin. Any Node from 20 on can run it, so it is plain JavaScript: on Node 24 it loads the command line,
 * and on an older one it runs the command line on the Node 24 that was installed with the package.
 */
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..", "..");
const bundle = join(root, "dist", "node", "cli.cjs");
const entry = existsSync(bundle) ? bundle : join(__dirname, "main.ts");

if (Number.parseInt(process.versions.node, 10) >= 24) require(entry);
else require("./packaged-node.cjs").runOnPackagedNode(root, [entry, ...process.argv.slice(2)]);
