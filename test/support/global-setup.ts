import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ensureSqliteAddon } from "../../src/history/sqlite-addon.ts";

const SCRIPT = fileURLToPath(new URL("../../scripts/bundle.js", import.meta.url));

export default async function setup(project) {
  // Tests of the command line run the bundle, as users do.
  const bundle = () => void execFileSync(process.execPath, [SCRIPT], { stdio: "inherit" });
  bundle();
  project.onTestsRerun(bundle);
  // Otherwise the first tests to use SQLite would wait for it, and find the notice in their output.
  await ensureSqliteAddon(() => console.warn("Installing SQLite, once. Compiling it takes about a minute."));
}
