import { posix } from "node:path";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import type { ScriptCheck } from "../../model/benchmark.ts";
import { SCE_ENVIRONMENTS } from "../../model/upstream/images.ts";
import { errorAt, reportWarnings, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { coversProduct } from "../load/product-names.ts";
import { checkText } from "./fix-source.ts";

const HEADER = /^(?:#!.*|# (platform|check-import|check-export|complex-check|environment) = (.*))$\n?/gm;
/** Nothing, if the script is for other products. */
export function readScriptCheck(reader: Reader, source: Expansion, ruleId: string): ScriptCheck | undefined {
  const headers = new Map<string, string>();
  let shebang = "#!/usr/bin/bash";
  const firstCommand = source.text.search(/^[ \t]*[^#\s]|(?![^])/m);
  const body = source.text.replace(HEADER, (line, key: string | undefined, value = "", offset = 0) => {
    if (key) headers.set(key, value.trim());
    else if (offset > firstCommand) return line;
    else shebang = line.trimEnd();
    return "";
  });
  if (!coversProduct(reader, (headers.get("platform") ?? "multi_platform_all").split(","))) return undefined;
  reportWarnings(reader, source);
  checkText(source);

  const fail = (key: string, expected: string): never => {
    const place = source.placeOf(source.text.indexOf(`# ${key} = `), key.length + 2);
    throw new ContentError(errorAt(place, "sce-header", `${key} must be ${expected}`));
  };
  const listed = (key: string): string[] =>
    headers
      .get(key)
      ?.split(",")
      .map((item) => item.trim()) ?? [];
  const condition =
    SCE_ENVIRONMENTS.get(headers.get("environment") ?? "any") ??
    fail("environment", [...SCE_ENVIRONMENTS.keys()].join(", ").replace(/, (?=\w+$)/, " or "));
  const operator = headers.get("complex-check");
  if (operator !== undefined && !["AND", "OR"].includes(operator)) fail("complex-check", "AND or OR");
  const extension = source.file.endsWith(".template") ? ".sh" : posix.extname(source.file);
  return {
    href: `${reader.product("id")}/checks/sce/${ruleId}${extension}`,
    script: `${shebang}\n${condition ? onlyWhen(condition, body) : body}\n`,
    imports: listed("check-import"),
    exports: listed("check-export").map((pair) => {
      const [, name = "", variable = ""] =
        /^([^=]+)=(.+)$/.exec(pair) ?? fail("check-export", "a list of NAME=variable");
      return { name, variable };
    }),
    operator,
  };
}

function onlyWhen(condition: string, body: string): string {
  return [
    `if ${condition} ; then`,
    body.includes("<<") ? body : body.replace(/^(?=.)/gm, "    "),
    "else",
    `    echo "The SCE check can't run in this environment."`,
    '    exit "$XCCDF_RESULT_ERROR"',
    "fi",
  ].join("\n");
}
