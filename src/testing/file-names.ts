// Recognizes a test file whose name is a failed attempt at a scenario's.
import { posix } from "node:path";
import { isSlipOf } from "../base/diagnostics/slip.ts";
import { isMeantAsYaml, isPlainlyNoSource } from "../tree/index/strays.ts";
import { expectationOf } from "./scenario.ts";

const VERDICTS = ["pass", "fail", "notapplicable", "error"];
/** A name's stem, the word that may be its verdict, and what may be its extension. */
const SCENARIO = /^(?:(.*?)[._ -]+)??(not[_-]?applicable|[a-z]+)([. ]+(?:sh|bash)(?:\.\w+)?)?$/i;

/** What to tell about a file in `tests` that is no scenario. Nothing, if it does not look like one. */
export function adviceOnName(path: string): string | undefined {
  if (path.includes("/"))
    return expectationOf(posix.basename(path)) && "only the files directly in tests/ are scenarios";
  if (isMeantAsYaml(path, "test_config"))
    return /^test_config\.ya?ml$/.test(path) ? undefined : 'did you mean "test_config.yml"?';
  if (isPlainlyNoSource(path)) return undefined;

  const [, stem, word = "", extension] = SCENARIO.exec(path) ?? [];
  const verdict = VERDICTS.find((each) => isSlipOf(word, each) || word.toLowerCase() === `${each}ed`);
  if (verdict && (extension || path.endsWith(`.${word}`)))
    return `did you mean "${stem ?? "<name>"}.${verdict}.sh"?`;
  return /.\.\w+\.sh$/.test(path) ? `a scenario's verdict is one of: ${VERDICTS.join(", ")}` : undefined;
}
