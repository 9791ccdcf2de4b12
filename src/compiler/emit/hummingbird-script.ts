import type { Benchmark } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import type { ResolvedProfile } from "../../model/resolved.ts";
import type { OutputFile } from "./output-file.ts";
import { fixesOf, headerComment } from "./profile-fixes.ts";

/** Fixes write below `$NEWROOT`, so without it they would change the machine that builds the image. */
const PREAMBLE = `
NEWROOT=\${1-}
if [[ ! -d $NEWROOT ]]; then
    echo "The first argument must be the root folder of the image" >&2
    exit 1
fi
`;

/** Few rules have a fix for an image under construction, so the others pass in silence. */
export function emitHummingbirdScript(benchmark: Benchmark, profile: ResolvedProfile): OutputFile {
  const name = `${benchmark.product.id}-script-${profile.id}.sh`;
  const steps = fixesOf(benchmark, profile, "hummingbird").map(({ rule, text }) => {
    const id = xccdfId("rule", rule.id);
    // The colon keeps a fix that is only comments from being an empty subshell, which Bash refuses.
    return text === undefined ? "" : `\n# BEGIN fix for '${id}'\n( :\n${text})\n# END fix for '${id}'\n`;
  });
  const header = `#!/usr/bin/env bash\n${headerComment(benchmark, profile, `bash ${name} NEWROOT`)}`;
  return {
    path: `hummingbird_scripts/${name}`,
    chunks: [header + PREAMBLE + steps.join("")],
    executable: true,
  };
}
