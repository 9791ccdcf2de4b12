import { own } from "../../base/data.ts";
import type { Product } from "../../model/content.ts";
import { MacroLibrary, render, Template, TemplateError } from "../../syntax/jinja/index.ts";
import { blankStrings, namesBound, namesRead } from "../../syntax/jinja/tag-code.ts";
import { hasTags, STRING_PATTERN as STRING, type Tag, tagsIn } from "../../syntax/jinja/tags.ts";
import { textToSearch } from "../../tree/files.ts";
import { propertyFiles, sourceFiles } from "../../tree/index.ts";
import type { SourceText, Survey } from "./survey.ts";

/** A Jinja test of the product's name. */
export interface ProductCondition extends SourceText {
  readonly start: number;
  readonly expression: string;
  /** The ids of the products for which it holds. */
  readonly picked: readonly string[];
  /** The text that it guards, if it is the whole test of an `if` or `elif`. */
  readonly guarded?: string;
  /** True if a name here is sure to mean the product's property, and no variable or macro hides it. */
  meansProperty(name: string): boolean;
}

const BRANCH_KEYWORDS = ["if", "elif", "else", "endif"];
const LITERAL = String.raw`(?:${STRING}|[[(](?:\s*(?:${STRING})\s*,?)*\s*[\])])`;
const COMPARISON = new RegExp(
  String.raw`(?<![\w.])product\s*(?:[=!]=|(?:not\s+)?in)\s*${LITERAL}|(?:${STRING})\s*(?:[=!]=|(?:not\s+)?in)\s*product(?![\w.[|])`,
  "g",
);
/** The build passes these to the files that it renders. It also passes a template's parameters, in capitals. */
const CONTEXT_NAMES = /^(?:id|products|cce_identifiers|rule_\w+|[^a-z]*)$/;
const NO_MACROS = new MacroLibrary([]);

/** The products for which a test holds, or nothing if it fails for one. */
export function productsPicked(expression: string, products: readonly Product[]): string[] | undefined {
  const template = new Template(`{{% if ${expression} %}}yes{{% endif %}}`, "<condition>");
  try {
    return products
      .filter(({ properties }) =>
        render(template, { macros: NO_MACROS, global: (name) => own(properties, name) }),
      )
      .map(({ id }) => id);
  } catch (cause) {
    if (cause instanceof TemplateError) return undefined;
    throw cause;
  }
}

/** The conditions in every file that a build renders. Property files are where they belong, and are left out. */
export function findConditions(survey: Survey): ProductCondition[] {
  const { tree, products } = survey;
  const sources = renderedFiles(survey);
  const properties = new Set(products.flatMap((product) => Object.keys(product.properties)));
  // An included file sees the variables of the file that includes it.
  const passedToIncludes = new Set(
    sources.flatMap(({ text }) => {
      const tags = /\b(?:include|context)\b/.test(text) ? tagsIn(text) : [];
      return tags.some(passesVariablesOn) ? namesChanged(tags) : [];
    }),
  );
  const macrosRunEarly = propertiesCallMacros(survey);
  const picks = new Map<string, string[] | undefined>();
  const pick = (expression: string): string[] | undefined => {
    if (!picks.has(expression)) picks.set(expression, productsPicked(expression, products));
    return picks.get(expression);
  };

  return sources.flatMap((source): ProductCondition[] => {
    if (!/\bproduct\b/.test(source.text)) return [];
    const tags = tagsIn(source.text).filter(({ kind }) => kind !== "comment");
    const bound = new Set(namesChanged(tags));
    const early = macrosRunEarly && tree.layers.some(({ macros }) => source.file.startsWith(`${macros}/`));
    const meansProperty = (name: string): boolean =>
      properties.has(name) &&
      !(
        early ||
        bound.has(name) ||
        passedToIncludes.has(name) ||
        CONTEXT_NAMES.test(name) ||
        tree.macros.find(name)
      );
    if (bound.has("product")) return [];

    const at = (start: number, expression: string, guarded?: string): ProductCondition[] => {
      const picked = pick(expression);
      return picked ? [{ ...source, start, expression, picked, guarded, meansProperty }] : [];
    };
    return tags.flatMap((tag) => {
      const { code, codeStart, keyword } = tag;
      const names = keyword === "if" || keyword === "elif" ? namesRead(tag).map(({ name }) => name) : [];
      if (!names.includes("product") || !names.every((name) => name === "defined" || meansProperty(name)))
        return [...code.matchAll(COMPARISON)].flatMap((match) => at(codeStart + match.index, match[0]));
      const test = code.slice(keyword.length).trimStart();
      const next = tags.find((other) => other.start > tag.start && BRANCH_KEYWORDS.includes(other.keyword));
      return at(codeStart + code.length - test.length, test, source.text.slice(tag.end, next?.start));
    });
  });
}

function renderedFiles({ session }: Survey): SourceText[] {
  const areas = ["templates", "macros", "checks", "controls", "guide", "applicability", "profiles"] as const;
  return sourceFiles(session, { areas, scenarios: false }).flatMap((file) => {
    if (/\.(md|rst|py)$|\/(product|template)\.ya?ml$/.test(file)) return [];
    const text = session.attempt(() => textToSearch(session, file)) ?? "";
    return hasTags(text) ? { file, text } : [];
  });
}

/** A macro that a property file calls runs before the product has its properties. */
function propertiesCallMacros({ session, tree }: Survey): boolean {
  return propertyFiles(session)
    .flatMap((file) => tagsIn(session.text(file) ?? ""))
    .some(
      (tag) =>
        ["import", "from", "include"].includes(tag.keyword) ||
        namesRead(tag).some(({ name }) => tree.macros.find(name)),
    );
}

function passesVariablesOn({ keyword, code }: Tag): boolean {
  return keyword === "include" || (keyword !== "" && /\bwith\s+context$/.test(code));
}

/** The names that the tags may bind, or whose list or mapping they may alter. It errs on the side of too many. */
function namesChanged(tags: readonly Tag[]): string[] {
  const altered = /\w+(?=\.(?:append|extend|insert|remove|pop|clear|update)\b)/g;
  return [...namesBound(tags), ...tags.flatMap(({ code }) => blankStrings(code).match(altered) ?? [])];
}
