import type { Benchmark, BuiltProfile } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import { IMAGE_SCRIPT } from "../../model/upstream/images.ts";
import { nestable } from "../../syntax/shell/nesting.ts";
import type { OutputFile } from "./output-file.ts";
import { fixesOf, headerComment } from "./profile-fixes.ts";

/**
 * Few rules have a fix for an image under construction, so the others pass in silence. The fixes are kept apart as in
 * a profile's Bash script.
 */
export function emitImageScript(benchmark: Benchmark, profile: BuiltProfile): OutputFile {
  const { language, folder, argument, preamble } = IMAGE_SCRIPT;
  const name = `${benchmark.product.id}-script-${profile.id}.sh`;
  const steps = fixesOf(benchmark, profile, language).map(({ rule, text }) => {
    const id = xccdfId(benchmark.product, "rule", rule.id);
    // The colon keeps a fix that is only comments from being an empty subshell, which Bash refuses.
    return text === undefined
      ? ""
      : `\n# BEGIN fix for '${id}'\n( :\n${nestable(text)}) </dev/null\n# END fix for '${id}'\n`;
  });
  const header = `#!/usr/bin/env bash\n${headerComment(benchmark, profile, { kind: "Bash Remediation Script", usage: `bash ${name} ${argument}` })}`;
  return {
    path: `${folder}/${name}`,
    chunks: [header + preamble + steps.join("")],
    executable: true,
  };
}
