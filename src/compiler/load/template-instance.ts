import { encodeData, entriesOf, type Fields } from "../../base/data.ts";
import {
  ContentError,
  error,
  formatLocation,
  startOf,
  type Diagnostic,
} from "../../base/diagnostics/diagnostic.ts";
import { nearest } from "../../base/diagnostics/suggest.ts";
import { within, type TemplateUse } from "../../model/content.ts";
import type { TemplateLanguage } from "../../model/languages.ts";
import { filesIn, textToSearch } from "../../tree/files.ts";
import type { PythonFailure } from "../../tree/python.ts";
import { placeOf } from "../../tree/read/document.ts";
import { expand } from "../../tree/read/expand.ts";
import { errorAt, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { applyParameters, missingParameter, unknownParameter } from "./template-parameters.ts";
import { templateWarnings } from "./template-warnings.ts";
import type { TemplateDefinition } from "./templates.ts";

/** A template, and the values that one rule or CPE item gives it. */
export interface TemplateCall {
  readonly definition: TemplateDefinition;
  readonly use: TemplateUse;
}

export interface TemplateUser {
  readonly id: string;
  readonly title: string;
  readonly cce?: string;
  readonly variant?: string;
}

/** A template need not declare its scenarios, which a hook knows as the language "tests". */
type HookLanguage = TemplateLanguage | "tests";

export interface TemplateInstance {
  /** Nothing, if the language was not asked for, or the template lacks it, or the rule turns it off. */
  expand(language: HookLanguage, file?: string): Expansion | undefined;
  /** What the template's files in that language can read, besides the product's properties. */
  contextOf(language: HookLanguage): Fields | undefined;
}

/** What a rule's checks and fixes can read about the rule. */
export function ownerContext(reader: Reader, { id, title, cce, variant }: TemplateUser): Fields {
  return {
    rule_id: id,
    rule_title: title,
    products: [reader.product("id")],
    cce_identifiers: cce ? { cce } : {},
    ...(variant && { rule_variant: variant }),
  };
}

export async function instantiate(
  reader: Reader,
  call: TemplateCall,
  owner: TemplateUser,
  wanted: readonly HookLanguage[],
): Promise<TemplateInstance> {
  const { definition, use } = call;
  const languages = [...definition.languages, "tests" as const].filter(
    (language) => wanted.includes(language) && !use.disabledLanguages.includes(language),
  );
  const vars = {
    ...(definition.parameters ? applyParameters(reader, use, definition.parameters) : use.vars),
    _rule_id: owner.id,
  };
  const { distinct, chosen } = await preprocess(reader, call, vars, languages);
  // The hook has a default for the name that was meant, so the result may be usable. Upstream has such rules.
  const misspelling = definition.hook && findMisspelling(reader, call, distinct.flatMap(Object.keys));
  if (misspelling) reader.report({ ...misspelling, severity: "warning" });
  const contexts = distinct.map((parameters): Fields => {
    const upperCased = entriesOf(parameters).map(([name, value]) => [name.toUpperCase(), value] as const);
    return {
      ...ownerContext(reader, owner),
      products: reader.product("id"),
      ...Object.fromEntries(upperCased),
    };
  });

  const contextOf = (language: HookLanguage): Fields | undefined =>
    contexts[chosen[languages.indexOf(language)] ?? -1];
  return {
    contextOf,
    expand(language, file = `${definition.dir}/${language}.template`) {
      const context = contextOf(language);
      if (!context) return undefined;
      const usedBy = (): string =>
        `in the template "${use.name}", used at ${formatLocation(placeOf(reader, within(use.origin, "name")).location)}`;
      let expansion: Expansion;
      try {
        expansion = expand(reader, file, context);
      } catch (cause) {
        if (!(cause instanceof ContentError)) throw cause;
        checkSpelling(reader, call);
        throw new ContentError(
          ...cause.diagnostics.map((found) => ({ ...found, notes: [...found.notes, usedBy()] })),
        );
      }
      checkSpelling(reader, call);
      return {
        ...expansion,
        warnings: () => templateWarnings(reader, { use, hook: definition.hook, vars, context, expansion }),
        placeOf(offset, length) {
          const { location, notes } = expansion.placeOf(offset, length);
          return { location, notes: [...notes, usedBy()] };
        },
      };
    },
  };
}

/** The different sets of parameters, and for each language the index of its set. */
interface Preprocessed {
  readonly distinct: readonly Fields[];
  readonly chosen: readonly number[];
}

async function preprocess(
  reader: Reader,
  call: TemplateCall,
  vars: Fields,
  languages: readonly string[],
): Promise<Preprocessed> {
  const file = call.definition.hook;
  if (!file || languages.length === 0) return { distinct: [vars], chosen: languages.map(() => 0) };
  const { result, failure } = await reader.askPython({
    action: "preprocess",
    file,
    vars: encodeData(vars),
    languages,
  });
  if (failure) throw new ContentError(explainFailure(reader, call, file, failure));
  return result as unknown as Preprocessed;
}

function explainFailure(
  reader: Reader,
  call: TemplateCall,
  file: string,
  { kind, message, place }: PythonFailure,
): Diagnostic {
  const { use } = call;
  if (kind === "KeyError" && !Object.hasOwn(use.vars, message))
    return missingParameter(
      reader,
      use,
      message,
      unmentioned(reader, call.definition, Object.keys(use.vars)),
    );
  if (kind === "Refused") {
    const remedy = 'declare "parameters" in its template.yml and remove the hook, or allow Python';
    return error("python", `the template "${use.name}" needs this Python hook: ${message}`, startOf(file), [
      remedy,
    ]);
  }
  const where = place ? `raised at ${place.file}:${place.line}` : `in ${file}`;
  return errorAt(
    placeOf(reader, within(use.origin, "name")),
    "template-hook",
    `the template "${use.name}" failed: ${kind}: ${message}`,
    [where],
  );
}

/** A template that declares no parameters renders a missing one as nothing. */
function checkSpelling(reader: Reader, call: TemplateCall): void {
  const missed = [...reader.namesNotFound]
    .filter((name) => name === name.toUpperCase())
    .map((name) => name.toLowerCase());
  const misspelling = findMisspelling(reader, call, missed);
  if (misspelling) throw new ContentError(misspelling);
}

/** A given parameter that none of the template's files mentions, and whose name is close to one that it lacked. */
function findMisspelling(
  reader: Reader,
  call: TemplateCall,
  sought: readonly string[],
): Diagnostic | undefined {
  if (call.definition.parameters) return undefined;
  const given = Object.keys(call.use.vars);
  const absent = sought.filter((name) => !given.includes(name));
  const suspects = absent.length > 0 ? given.filter((name) => nearest(name, absent)) : [];
  const [misspelling] = unmentioned(reader, call.definition, suspects);
  return misspelling === undefined ? undefined : unknownParameter(reader, call.use, misspelling, absent);
}

function unmentioned(reader: Reader, { dir }: TemplateDefinition, names: readonly string[]): string[] {
  return names.filter((name) => {
    const word = new RegExp(`\\b${name.replace(/\W/g, ".")}\\b`, "i");
    const mentions = (folder: string): boolean =>
      filesIn(reader, folder, () => true).some((file) => word.test(textToSearch(reader, file)));
    return !mentions(dir) && !mentions(`${dir}/tests`);
  });
}
