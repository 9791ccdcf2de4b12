// Lets `npm start` and `npm test` work on a fresh clone, and after a pull that changed the dependencies.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));

const { dependencies, devDependencies } = readJson("package.json");
const locked = readJson("package-lock.json").packages;

function isInstalled(name) {
  const manifest = `node_modules/${name}/package.json`;
  return (
    existsSync(new URL(manifest, root)) &&
    readJson(manifest).version === locked[`node_modules/${name}`]?.version
  );
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // Unlike `npm ci`, this keeps what is already there, such as an addon that took minutes to compile.
  // No install script is needed: esbuild brings its binary as a package, and SQLite's addon is
  // installed on first use (src/history/sqlite-addon.ts).
  const flags = ["--ignore-scripts", "--no-save", "--include=dev", "--no-audit", "--no-fund"];
  process.exitCode = spawnSync("npm", ["install", ...flags], { cwd: root, stdio: "inherit" }).status ?? 1;
}
