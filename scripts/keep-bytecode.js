// Keeps the bytecode of the bundled command, for bin/content.js. V8 compiles a function at its first call, so this runs
// a build first. Compiling every function would make the bytecode slower to load than the source is to compile.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const root = fileURLToPath(new URL("..", import.meta.url));
const filename = `${root}dist/cli.cjs`;
const script = new Script(readFileSync(filename, "latin1"), { filename });
const out = mkdtempSync(join(tmpdir(), "content-bytecode-"));
process.on("exit", () => {
  rmSync(out, { recursive: true, force: true });
  writeFileSync(`${filename}.bytecode`, script.createCachedData());
  // A mistake in the starter content is for the build to report, and is no reason not to install.
  process.exitCode = 0;
});

// Bytecode is valid only under the flags that it was kept with, and the command starts with none.
const require = createRequire(filename);
require("node:v8").setFlagsFromString = () => undefined;
process.argv.splice(
  2,
  Infinity,
  ...["build", "-q", "--root", root, "-p", "rhel9", "--only", "datastream", "-o", out],
);
script.runInThisContext()(require, filename);
