#!/usr/bin/env node
// Runs the bundled command with the bytecode that scripts/bundle.js has kept, so that V8 need not compile it.
// Another version of Node.js refuses that bytecode, and compiles the source. This file is CommonJS, which starts sooner.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/cli.cjs");
const cachedData = readFileSync(`${filename}.bytecode`);
new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext()(require, filename);
