import { posix } from "node:path";
import type { Fields } from "../../../base/data.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { instantiate, ownerContext } from "../../../compiler/load/template-instance.ts";
import { candidatesOf, chooseOval } from "../../../compiler/render/rule.ts";
import type { Product } from "../../../model/content.ts";
import { sourceExtensions } from "../../../model/languages.ts";
import { scenarioReader, testFolderOf } from "../../../testing/discover.ts";
import type { RuleInProduct } from "../../inspect/find-rule.ts";
import { templateCall } from "./template-call.ts";

/** The folders of a variant that can be scaffolded. */
export const PARTS = ["oval", "bash", "ansible", "tests"] as const;
export type Part = (typeof PARTS)[number];

/** The file that a variant takes its check, a fix or one scenario from, on one product. */
export interface Serving {
  readonly product: Product;
  /** What it serves as: a language, or the path of a scenario. */
  readonly role: string;
  /** The path that a copy of it has in the variant's folder. */
  readonly name: string;
  readonly file: string;
  /** After Jinja. Absent if it cannot be rendered. */
  readonly text?: string;
  /** For a template's file: what it can read, and a variant's own file cannot. */
  readonly values?: Fields;
}

/** Nothing, if the variant cannot apply to the product. Mistakes go to the session of `inProduct`. */
export async function servingFiles(
  inProduct: RuleInProduct,
  name: string,
  parts: readonly Part[],
): Promise<Serving[]> {
  const { product, session, rule, placement } = inProduct;
  const variant = placement.families[0]?.live.find((each) => each.name === name);
  if (!variant) return [];
  const owner = { id: rule.id, title: variant.rule.title, cce: variant.rule.cce, variant: name };
  const template = await templateCall(session, variant.rule.template);
  const valuesFor = async (part: Part, file: string): Promise<Fields | undefined> => {
    if (!template || !file.startsWith(`${template.definition.dir}/`)) return undefined;
    const instance = await instantiate(new Session(session.scope), template, owner, [part]);
    const common = ownerContext(session, owner);
    return Object.fromEntries(
      Object.entries(instance.contextOf(part) ?? {}).filter(([key]) => !(key in common)),
    );
  };

  const servings: Serving[] = [];
  const job = { ...owner, dir: rule.dir, overlayDirs: rule.overlayDirs };
  const languages = parts.filter((part) => part !== "tests");
  const candidates = await candidatesOf(
    session,
    job,
    { template, variant: { ...variant, first: false } },
    languages,
  );
  for (const language of languages) {
    const source = session.attempt(() => {
      if (language === "oval") return chooseOval(session, job, candidates)?.source;
      const [best] = candidates(language);
      return best;
    });
    if (!source) continue;
    const { file, text } = source;
    const values = await valuesFor(language, file);
    const base = values ? `shared${sourceExtensions(language)?.[0]}` : posix.basename(file);
    servings.push({ product, role: language, name: `${language}/${base}`, file, text, values });
  }
  if (!parts.includes("tests")) return servings;

  // The scripts that scenarios share are copied with them. Data stays where it is, and they find it all the same.
  const reader = scenarioReader({ session, sources: { product } });
  for (const [base, { file, text }] of await testFolderOf(reader, owner, rule, variant, template)) {
    if (!base.endsWith(".sh")) continue;
    const role = `tests/${base}`;
    const values = await valuesFor("tests", file);
    servings.push({
      product,
      role,
      name: role,
      file,
      text: typeof text === "string" ? text : undefined,
      values,
    });
  }
  return servings;
}
