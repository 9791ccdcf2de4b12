import { warning } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import {
  textOfFix,
  variablesOfFix,
  type BuiltRule,
  type Fix,
  type OvalEntity,
} from "../../model/benchmark.ts";
import { foldersOfRule, within, type Rule, type Variable } from "../../model/content.ts";
import { ovalId, ovalName } from "../../model/ids.ts";
import { FIX_LANGUAGE } from "../../model/languages.ts";
import { filesBelow, textToSearch } from "../../tree/files.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt, verbatim, type Place } from "../../tree/read/place.ts";
import type { Resolution } from "../resolve/product.ts";
import type { OvalIndex } from "./oval/entity-index.ts";

type VariableUse = [user: string, ids: readonly string[]];

/** The variables that a rule's prose, checks and fixes read. A name that is no variable is reported. */
export async function variablesOfRule(
  resolution: Resolution,
  rule: BuiltRule,
  index: OvalIndex,
): Promise<string[]> {
  const { session } = resolution;
  const uses: VariableUse[] = [
    ["text", rule.variables],
    ["OVAL check", rule.ovalExports ?? []],
    ["SCE check", rule.script?.exports.map(({ variable }) => variable) ?? []],
    ...usesInFixes(rule),
  ];
  for (const [user, ids] of uses) {
    for (const id of unknownAmong(resolution, ids)) {
      const place =
        user === "OVAL check"
          ? await index.placeOf(ovalId("var", id), id)
          : placeOfMention(resolution, rule, id);
      reportUnknown(resolution, place, id, `${user} of "${rule.id}"`);
    }
  }
  const inAnsible = rule.fixes.filter(({ language }) => language === "ansible").flatMap(variablesOfFix);
  for (const id of new Set(inAnsible.filter((name) => !/^[A-Za-z_]\w*$/.test(name)))) {
    const message = `Ansible will refuse "${id}" as the name of a variable`;
    const notes = ['rename the variable, using letters, digits and "_"'];
    session.report(warning("invalid-id", message, placeOfMention(resolution, rule, id).location, notes));
  }

  return [...uses.flatMap(([, ids]) => ids), ...operatorFieldsOf(rule, rule.fixes)];
}

/** Reports each name that a fix of the rule reads and that is no variable. */
export function checkVariablesOfFixes(resolution: Resolution, rule: BuiltRule): void {
  for (const [user, ids] of usesInFixes(rule))
    for (const id of unknownAmong(resolution, ids))
      reportUnknown(resolution, placeOfMention(resolution, rule, id), id, `${user} of "${rule.id}"`);
}

function usesInFixes({ fixes }: BuiltRule): VariableUse[] {
  return fixes.map((fix) => [`${fix.language} fix`, variablesOfFix(fix)]);
}

function unknownAmong({ sources }: Resolution, ids: readonly string[]): Set<string> {
  const { byId, broken } = sources.variables;
  return new Set(ids.filter((id) => !byId.has(id) && !broken.has(id)));
}

function reportUnknown({ session, sources }: Resolution, place: Place, id: string, user: string): void {
  const notes = didYouMean(id, sources.variables.byId.keys());
  session.report(errorAt(place, "unknown-variable", `no variable "${id}", which the ${user} reads`, notes));
}

/** The first of the rule's own files, or of its template's, that spells a name; failing that, the rule. */
export function placeOfMention({ session, sources }: Resolution, rule: Rule, name: string): Place {
  const templateDir = rule.template && sources.templates.byId.get(rule.template.name)?.dir;
  const dirs = [...foldersOfRule(rule), templateDir ?? []].flat();
  const word = new RegExp(`(?<!\\w)${name.replace(/\W/g, ".")}(?!\\w)`);
  for (const file of dirs.flatMap((dir) => filesBelow(session, dir, ["tests"]))) {
    const offset = textToSearch(session, file).search(word);
    if (offset >= 0) return verbatim(session, file).placeOf(offset, name.length);
  }
  return placeOf(session, rule.origin);
}

/** The Compliance Operator fills in `{{.var_x}}`, and so needs that variable in the data stream. */
export function operatorFieldsOf({ prose }: Rule, fixes: readonly Fix[]): string[] {
  const texts = [
    prose.description.xml,
    ...prose.warnings.map(({ text }) => text.xml),
    ...fixes.flatMap((fix) => (FIX_LANGUAGE[fix.language].placeholder ? [] : textOfFix(fix, () => ""))),
  ];
  const actions = texts.flatMap((text) => (text.includes("{{") ? (text.match(/\{\{.*?\}\}/g) ?? []) : []));
  return actions.flatMap((action) => action.match(/(?<=\.)\w+/g) ?? []);
}

/** For each OVAL datatype that is not text: the XCCDF type that fits it, and what its values look like. */
const DATATYPES: Readonly<Record<string, readonly [Variable["type"], RegExp]>> = {
  int: ["number", /^[-+]?\d+$/],
  float: ["number", /^[-+]?[\d.]+(e[-+]?\d+)?$/i],
  boolean: ["boolean", /^(true|false|0|1)$/],
};

/** The datatype that the stream gives an external variable: its own, unless the options cannot be read as that. */
export function datatypeInStream(datatype: string, variable: Variable | undefined): string {
  const form = DATATYPES[datatype]?.[1];
  return form && variable?.type === "string" && !variable.options.every(({ value }) => form.test(value))
    ? "string"
    : datatype;
}

/**
 * SCAP demands that a variable's type fit the OVAL variable that it is exported to. Where they differ the
 * check's type wins, unless the variable's options cannot be read as that type: the check could only fail.
 */
export function reconcileTypes(
  { session, sources }: Resolution,
  entities: readonly OvalEntity[],
): { variables: ReadonlyMap<string, Variable>; oval: OvalEntity[] } {
  const variables = new Map(sources.variables.byId);
  const oval = entities.map((entity) => {
    const { id, externalType: datatype, xml } = entity;
    const variable = datatype && variables.get(ovalName(id));
    const [type] = DATATYPES[datatype ?? ""] ?? ["string"];
    if (!variable || variable.type === type) return entity;

    const readable = datatypeInStream(datatype, variable) === datatype;
    const outcome = readable
      ? `so its type is taken to be ${type}`
      : "which its options are not, so it is read as a string";
    const { location } = placeOf(session, within(variable.origin, "type"));
    session.report(
      warning("variable-type", `OVAL reads "${variable.id}" as ${datatype}, ${outcome}`, location),
    );
    if (!readable) return { ...entity, xml: xml.replace(`datatype="${datatype}"`, 'datatype="string"') };
    variables.set(variable.id, { ...variable, type });
    return entity;
  });
  return { variables, oval };
}
