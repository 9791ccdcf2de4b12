import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(new URL("../../scripts/bundle.js", import.meta.url));

/** Tests of the command line run the bundle, as users do. */
export default function setup(project) {
  const bundle = () => void execFileSync(process.execPath, [SCRIPT], { stdio: "inherit" });
  bundle();
  project.onTestsRerun(bundle);
}
