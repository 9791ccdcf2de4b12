import { ContentError } from "../../../base/diagnostics/diagnostic.ts";
import { readFix } from "../../../compiler/render/fix-source.ts";
import { chooseOval, type Candidates, type RuleJob } from "../../../compiler/render/rule.ts";
import type { OvalEntity } from "../../../model/benchmark.ts";
import type { Rule } from "../../../model/content.ts";
import { ovalId } from "../../../model/ids.ts";
import type { Reader } from "../../../tree/reader.ts";

/**
 * What a rule checks and fixes on one product. The texts leave out comments and internal names, so that they
 * compare.
 */
export interface Meaning {
  readonly texts: ReadonlyMap<string, string>;
  readonly entities: readonly OvalEntity[];
}

export function meaningOf(reader: Reader, rule: Rule, job: RuleJob, candidates: Candidates): Meaning {
  const texts = new Map([["description", rule.variables.join("\n")]]);
  const attempt = <T>(what: string, step: () => T): T | undefined => {
    try {
      return step();
    } catch (cause) {
      // Many rules do not render for products that never select them. Both sides must then fail alike.
      if (!(cause instanceof ContentError)) throw cause;
      texts.set(what, `error: ${cause.diagnostics[0]?.code}`);
      return undefined;
    }
  };
  const entities = attempt("check", () => chooseOval(reader, job, candidates))?.entities ?? [];
  if (entities.length > 0) texts.set("check", checkText(entities, ovalId("def", job.id)));
  for (const language of [...reader.product("fixLanguages"), "sce-bash" as const]) {
    const what = language === "sce-bash" ? "SCE check" : `${language} fix`;
    attempt(what, () => {
      const [best] = candidates(language);
      if (best && readFix(reader, best)) texts.set(what, scriptText(best.text, job.id));
    });
  }
  return { texts, entities };
}

/** Entities are numbered in the order in which they are reached. What others define keeps its name. */
function checkText(entities: readonly OvalEntity[], main: string): string {
  const own = new Map(entities.flatMap(({ id, xml, externalType }) => (externalType ? [] : [[id, xml]])));
  const order = [main];
  const lines: string[] = [];
  for (const id of order) {
    const bare = (own.get(id) ?? "").replace(
      /<oval-def:metadata>[^]*<\/oval-def:metadata>| comment="[^"]*"/g,
      "",
    );
    lines.push(
      bare.replace(/oval:ssg-[\w.-]+:\w{3}:1/g, (ref) => {
        if (!own.has(ref)) return ref;
        if (!order.includes(ref)) order.push(ref);
        return `#${order.indexOf(ref)}`;
      }),
    );
  }
  return lines.join("\n");
}

/** A script without its comments and task names. The variables that Ansible tasks define are numbered. */
function scriptText(text: string, id: string): string {
  const definedVariable =
    /^\s*register: *["']?(\w+)|set_fact:\n\s*(\w+):|\b(\w+) is defined and \3\.changed/gm;
  // The bare id may also be part of a path or a key.
  const names = [...text.matchAll(definedVariable)]
    .map((match) => match[1] ?? match[2] ?? match[3])
    .filter((name) => name !== id);
  return text
    .replace(/^\s*(#(?!!).*|- name:.*)$/gm, "")
    .replace(/\w+/g, (word) => (names.includes(word) ? `#${names.indexOf(word)}` : word));
}
