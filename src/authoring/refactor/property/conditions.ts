/** Finds the Jinja tests of the product's name, for lint to report and for a refactoring to replace. */
import { posix } from "node:path";
import { own } from "../../../base/data.ts";
import { type Location, locationIn } from "../../../base/diagnostics/diagnostic.ts";
import type { Product } from "../../../model/content.ts";
import type { TextEdit } from "../../../syntax/edit/text.ts";
import { MacroLibrary, render, Template, TemplateError } from "../../../syntax/jinja/index.ts";
import { blankStrings, namesBound, namesRead } from "../../../syntax/jinja/tag-code.ts";
import { STRING_PATTERN as STRING, type Tag, tagsIn } from "../../../syntax/jinja/tags.ts";
import { propertyFiles } from "../../../tree/index.ts";
import type { Reader } from "../../../tree/reader.ts";
import { type JinjaFile, literalPathOf, loadingTags, renderedFiles, withLoadedFiles } from "./jinja-files.ts";

export interface ProductCondition extends JinjaFile {
  readonly start: number;
  readonly expression: string;
  /** The ids of the products for which it holds. */
  readonly picked: readonly string[];
  /** The text that it guards, if it is the whole test of an `if` or `elif`. */
  readonly guarded?: string;
  /** Why another test that picks the same products might not do the same here. */
  readonly obstacle?: string;
  /** True if a variable, a macro or the build may give the name another meaning here than a property's. */
  mayHide(name: string): boolean;
}

const BRANCH_KEYWORDS = ["if", "elif", "else", "endif"];
const LITERAL = String.raw`(?:${STRING}|[[(](?:\s*(?:${STRING})\s*,?)*\s*[\])])`;
const COMPARISON = new RegExp(
  String.raw`(?<![\w.])product\s*(?:[=!]=|(?:not\s+)?in)\s*${LITERAL}|(?:${STRING})\s*(?:[=!]=|(?:not\s+)?in)\s*product(?![\w.[|])`,
  "g",
);
/** What may stand before and after a comparison without taking one of its operands, as `~` or a filter would. */
const LOOSE_BEFORE = /(?:^|[([,:]|(?<![=!<>])=|(?<![\w.])(?:if|elif|else|and|or|(?<!\bis\s+)not))\s*$/;
const LOOSE_AFTER = /^\s*(?:$|[)\]},]|(?:if|else|and|or)\b)/;
/** The build passes these to the files that it renders. It also passes a template's parameters, in capitals. */
export const CONTEXT_NAMES = /^(?:id|products|cce_identifiers|rule_\w+|[^a-z]*)$/;
/** One product has other values of this property for each of its targets. */
export const TARGET_PROPERTY = "parameters";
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

/** By default, those in every file that a build renders. Property files are where they belong, and are left out. */
export function findConditions(
  reader: Reader,
  products: readonly Product[],
  sources = renderedFiles(reader, { scenarios: false }),
): ProductCondition[] {
  const { tree } = reader.scope;
  const properties = new Set(products.flatMap((product) => Object.keys(product.properties)));
  properties.delete(TARGET_PROPERTY);
  const namesPassedTo = passedNamesFinder(withLoadedFiles(reader, sources));
  const macrosRunEarly = propertiesCallMacros(reader);
  const picks = new Map<string, string[] | undefined>();
  const pick = (expression: string): string[] | undefined => {
    if (!picks.has(expression)) picks.set(expression, productsPicked(expression, products));
    return picks.get(expression);
  };

  return sources.flatMap((source): ProductCondition[] => {
    if (!/\bproduct\b/.test(source.text)) return [];
    const tags = tagsIn(source.text).filter(({ kind }) => kind !== "comment");
    const bound = new Set(namesChanged(tags));
    if (bound.has("product")) return [];
    const passed = namesPassedTo(source.file);
    const mayHide = (name: string): boolean =>
      bound.has(name) || passed.has(name) || CONTEXT_NAMES.test(name) || tree.macros.find(name) !== undefined;
    const isProperty = (name: string): boolean => properties.has(name) && !mayHide(name);

    let obstacle: string | undefined;
    if (mayHide("product")) obstacle = 'a macro, or a file that includes this one, may redefine "product"';
    if (macrosRunEarly && tree.layers.some(({ macros }) => source.file.startsWith(`${macros}/`)))
      obstacle = "a property file calls macros, which then run before the properties exist";
    const at = (start: number, expression: string, more: Partial<ProductCondition>): ProductCondition[] => {
      const picked = pick(expression);
      return picked ? [{ ...source, start, expression, picked, obstacle, mayHide, ...more }] : [];
    };

    return tags.flatMap((tag) => {
      const { code, codeStart, keyword } = tag;
      const names = keyword === "if" || keyword === "elif" ? namesRead(tag).map(({ name }) => name) : [];
      if (!names.includes("product") || !names.every((name) => name === "defined" || isProperty(name))) {
        return comparisonsIn(code).flatMap(({ index, expression, standsAlone }) =>
          at(
            codeStart + index,
            expression,
            standsAlone ? {} : { obstacle: "the comparison is part of a longer operation" },
          ),
        );
      }
      const test = code.slice(keyword.length).trimStart();
      const next = tags.find((other) => other.start > tag.start && BRANCH_KEYWORDS.includes(other.keyword));
      return at(codeStart + code.length - test.length, test, {
        guarded: source.text.slice(tag.end, next?.start),
      });
    });
  });
}

/** The comparisons of `product` with a literal. Text that only looks like one, inside a string, is none. */
function comparisonsIn(code: string): { index: number; expression: string; standsAlone: boolean }[] {
  const bare = blankStrings(code);
  return [...code.matchAll(COMPARISON)].flatMap(({ 0: expression, index }) => {
    const end = index + expression.length;
    if (!bare.slice(index, end).includes("product")) return [];
    const standsAlone = LOOSE_BEFORE.test(code.slice(0, index)) && LOOSE_AFTER.test(code.slice(end));
    return { index, expression, standsAlone };
  });
}

export function locationOf({ file, text, start, expression }: ProductCondition): Location {
  return locationIn(file, text, start, expression.length);
}

/** Puts a test in a condition's place. In `if(product == "a")`, the keyword must not run into the test. */
export function editFor({ text, start, expression }: ProductCondition, test: string): TextEdit {
  const space = /\w/.test(text[start - 1] ?? "") ? " " : "";
  return { start, end: start + expression.length, replacement: space + test };
}

/**
 * An included file sees the variables of the file that includes it, and of those that include that one. So a file
 * that some tag may include is taken to get the names of all files that include any.
 */
function passedNamesFinder(sources: readonly JinjaFile[]): (file: string) => ReadonlySet<string> {
  const names = new Set<string>();
  const fileNames = new Set<string>();
  let isAnyComputed = false;
  for (const { text } of sources) {
    const passing = loadingTags(text).filter(passesVariablesOn);
    if (passing.length === 0) continue;
    for (const name of namesChanged(tagsIn(text))) names.add(name);
    for (const path of passing.map(literalPathOf)) {
      if (path === undefined) isAnyComputed = true;
      else fileNames.add(posix.basename(path));
    }
  }
  return (file) => (isAnyComputed || fileNames.has(posix.basename(file)) ? names : new Set());
}

/** A macro that a property file calls runs before the product has its properties. */
function propertiesCallMacros(reader: Reader): boolean {
  return propertyFiles(reader).some((file) => {
    const text = reader.text(file) ?? "";
    const names = tagsIn(text).flatMap(namesRead);
    return loadingTags(text).length > 0 || names.some(({ name }) => reader.scope.tree.macros.find(name));
  });
}

function passesVariablesOn({ keyword, code }: Tag): boolean {
  return keyword === "include" || /\bwith\s+context$/.test(code);
}

/** The names that the tags may bind, or whose list or mapping they may alter. It errs on the side of too many. */
function namesChanged(tags: readonly Tag[]): string[] {
  const altered = /\w+(?=\.(?:append|extend|insert|remove|pop|clear|update)\b)/g;
  return [...namesBound(tags), ...tags.flatMap(({ code }) => blankStrings(code).match(altered) ?? [])];
}
