import { posix } from "node:path";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import type { ScriptCheck } from "../../model/benchmark.ts";
import { SCE_ENVIRONMENTS } from "../../model/upstream/images.ts";
import { nestable } from "../../syntax/shell/nesting.ts";
import { errorAt, reportWarnings, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { checkText } from "./fix-source.ts";
import { endOfLeadingComments } from "./headers/data-spans.ts";
import { Headers, type HeaderFormat } from "./headers/headers.ts";

const OPERATORS = ["AND", "OR"];

const FORMAT: HeaderFormat = {
  code: "sce-header",
  keys: {
    platform: undefined,
    "check-import": undefined,
    "check-export": undefined,
    "complex-check": OPERATORS,
    environment: [...SCE_ENVIRONMENTS.keys()],
  },
  line: /^# (platform|check-import|check-export|complex-check|environment) = (.*)$\n?/gm,
};

/** Nothing, if the script is for other products. */
export function readScriptCheck(reader: Reader, source: Expansion, ruleId: string): ScriptCheck | undefined {
  const headers = new Headers(source, FORMAT);
  if (!headers.checkForProduct(reader)) return undefined;
  reportWarnings(reader, source);
  checkText(source);

  let shebang = "#!/usr/bin/bash";
  const firstCommand = endOfLeadingComments(headers.body);
  const body = headers.body.replace(/^#!.*\n?/gm, (line, offset: number) => {
    if (offset > firstCommand) return line;
    shebang = line.trimEnd();
    return "";
  });

  const fail = (key: string, expected: string): never => {
    const place = source.placeOf(headers.last(key)?.offset ?? 0, key.length + 2);
    throw new ContentError(errorAt(place, "sce-header", `${key} must be ${expected}`));
  };
  const listed = (key: string): string[] =>
    headers
      .last(key)
      ?.value.split(",")
      .map((item) => item.trim()) ?? [];
  const condition =
    SCE_ENVIRONMENTS.get(headers.last("environment")?.value ?? "any") ??
    fail("environment", [...SCE_ENVIRONMENTS.keys()].join(", ").replace(/, (?=\w+$)/, " or "));
  const operator = headers.last("complex-check")?.value;
  if (operator !== undefined && !OPERATORS.includes(operator)) fail("complex-check", "AND or OR");
  const extension = source.file.endsWith(".template") ? ".sh" : posix.extname(source.file);
  return {
    href: `${reader.product("id")}/checks/sce/${ruleId}${extension}`,
    script: `${shebang}\n${condition ? onlyWhen(condition, nestable(body)) : body}\n`,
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
