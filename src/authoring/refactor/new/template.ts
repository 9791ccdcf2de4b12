import { ContentError, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { append } from "../../../base/multimap.ts";
import type { Session } from "../../../compiler/cache/session.ts";
import { templateUnit } from "../../../compiler/load/templates.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import { templateFiles } from "../../../tree/index.ts";
import { pickById } from "../../inspect/pick-by-id.ts";

/** The `template` key of a new rule, from arguments of the form `name=value`. */
export async function templateLines(
  session: Session,
  name: string,
  assignments: readonly string[],
): Promise<string[]> {
  const definition = await session.run(templateUnit, pickById("template", name, templateFiles(session)));
  if (!definition) throw new ContentError(...session.diagnostics);
  const { parameters } = definition;

  const given = new Map<string, string[]>();
  for (const assignment of assignments) {
    const [, key, value = ""] = /^([\w-]+(?:@[\w.-]+)?)=(.*)$/s.exec(assignment) ?? [];
    if (!key) throw new UsageError(`--var takes name=value, not "${assignment}"`);
    append(given, key, value);
  }
  const bare = (key: string): string => key.replace(/@.*/, "");
  const names = [...given.keys()].map(bare);
  const declared = Object.keys(parameters ?? {});
  const unknown = parameters && names.find((each) => !declared.includes(each));
  if (unknown) {
    throw new UsageError(`the template "${name}" has no parameter "${unknown}"`, [
      ...didYouMean(unknown, declared),
      `it has: ${declared.join(", ")}`,
    ]);
  }
  const missing = Object.entries(parameters ?? {}).filter(
    ([key, parameter]) => parameter.required && parameter.default === undefined && !names.includes(key),
  );
  if (missing.length > 0) {
    throw new UsageError(
      `the template "${name}" needs ${missing.map(([key]) => `--var ${key}=VALUE`).join(" ")}`,
      missing
        .filter(([, { description }]) => description)
        .map(([key, { description }]) => `${key}: ${description}`),
    );
  }

  const vars = [...given].flatMap(([key, values]) =>
    values.length > 1 || parameters?.[bare(key)]?.type === "list"
      ? [`${key}:`, ...values.map((value) => `    - ${spell(value)}`)]
      : values.map((value) => `${key}: ${spell(value)}`),
  );
  return [
    "template:",
    `    name: ${spell(name)}`,
    ...(vars.length > 0 ? ["    vars:", ...vars.map((line) => `        ${line}`)] : []),
  ];
}
