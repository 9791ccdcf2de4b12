// Bundles the source into dist/. Loading a few files instead of hundreds is most of what makes start-up short.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

const root = fileURLToPath(new URL("..", import.meta.url));

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  // Its main file is a UMD module, whose imports a bundler cannot follow.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  // A native module finds its binary beside its own files. It is the only run-time dependency.
  external: ["better-sqlite3"],
  metafile: true,
  logLevel: "warning",
};

rmSync(`${root}dist`, { recursive: true, force: true });
const [modules, command] = await Promise.all([
  build({
    ...common,
    entryPoints: {
      library: "src/cli/library/index.ts",
      worker: "src/cli/worker.ts",
      "review-worker": "src/compare/review/worker.ts",
      "history-reader": "src/history/indexing/reader-thread.ts",
      "read-ahead": "src/compiler/cache/read-ahead-thread.ts",
    },
    outdir: "dist",
    splitting: true,
    format: "esm",
    // Dependencies written as CommonJS ask for Node's own modules through `require`.
    banner: {
      js: 'import { createRequire as $createRequire } from "node:module"; const require = $createRequire(import.meta.url);',
    },
  }),
  // The command is one function, which bin/content.js calls: Node.js 20 keeps bytecode for scripts, but not for modules.
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    write: false,
    format: "cjs",
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "$url" },
    banner: {
      js: '(function (require, $file) { "use strict"; const $url = require("node:url").pathToFileURL($file).href;',
    },
    footer: { js: "})" },
  }),
]);

// The script is read as Latin-1, which is the fastest. What is left beyond ASCII is in comments and patterns.
const source = command.outputFiles[0].text.replace(
  /[^\0-\x7f]/g,
  (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
writeFileSync(`${root}dist/cli.cjs`, source);
writeFileSync(
  `${root}dist/LICENSES.txt`,
  licencesOf(root, Object.keys({ ...modules.metafile.inputs, ...command.metafile.inputs })),
);
execFileSync(process.execPath, [`${root}scripts/keep-bytecode.js`], {
  stdio: ["ignore", "ignore", "inherit"],
});
