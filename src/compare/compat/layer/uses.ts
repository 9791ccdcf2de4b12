// What the layer's own files name, for one product. All of it is taken from the build on the old lower tree.
import { isFields } from "../../../base/data.ts";
import { parameterSources } from "../../../compiler/load/parameters.ts";
import { readPropertyFiles } from "../../../compiler/load/properties.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import { entryParser } from "../../../compiler/resolve/selection.ts";
import { type Origin, type Profile, type TemplateUse, within } from "../../../model/content.ts";
import type { SelectionEntry } from "../../../model/selection-entry.ts";
import { type References, referencesIn } from "../../../syntax/jinja/index.ts";
import { textToSearch } from "../../../tree/files.ts";
import { askIndex, sourceFiles } from "../../../tree/index.ts";
import { originOf, placeOf, readData } from "../../../tree/read/document.ts";
import { Reader } from "../../../tree/reader.ts";
import { readTargets } from "../../../tree/targets.ts";
import { leavesOf, type Override } from "./overrides.ts";
import type { Stack } from "./stacks.ts";

/** What the layer's files say for any product. */
export interface LayerText extends References {
  readonly words: ReadonlySet<string>;
}

export interface Uses extends LayerText {
  /** The entries that the layer writes in each profile for which it has a file. */
  readonly entriesByProfile: ReadonlyMap<string, readonly SelectionEntry[]>;
  /** Those, and the entries of its controls. */
  readonly entries: readonly SelectionEntry[];
  /** The rules that it defines, overrides, selects, refines, requires or conflicts with. */
  readonly rules: ReadonlySet<string>;
  /** Its calls of templates, with only the parameters that it gives itself. */
  readonly templates: readonly TemplateUse[];
  /** The properties and parameters that it sets, as dotted keys. */
  readonly settings: readonly string[];
}

export function textOfLayer({ tree, isOwn }: Stack): LayerText {
  const files = askIndex(tree, (reader) => sourceFiles(reader, { scenarios: true }))
    .filter(isOwn)
    .filter((file) => textToSearch(tree.files, file) !== "");
  return {
    ...referencesIn(files.flatMap((file) => tree.template(file) ?? [])),
    words: new Set(files.flatMap((file) => tree.files.text(file)?.match(/\w+(?:[.-]\w+)*/g) ?? [])),
  };
}

export function usesOf(
  { isOwn }: Stack,
  { session, sources }: Resolution,
  overrides: ReadonlyMap<string, Override>,
  text: LayerText,
): Uses {
  const reader = new Reader(session.scope);
  const parse = entryParser(sources);
  const hasOwnFile = (origin: Origin): boolean => [origin.file, ...(origin.overrides ?? [])].some(isOwn);
  const isOwnNode = (origin: Origin): boolean =>
    isOwn(origin.file) || (hasOwnFile(origin) && isOwn(placeOf(reader, origin).location.file));
  const entriesOf = (
    { origin, selections }: Pick<Profile, "origin" | "selections">,
    key: string,
  ): SelectionEntry[] => (isOwnNode(within(origin, key)) ? selections.map(parse) : []);

  const profiles = [...sources.profiles.byId.values()].filter(({ origin }) => hasOwnFile(origin));
  const entriesByProfile = new Map(profiles.map((profile) => [profile.id, entriesOf(profile, "selections")]));
  const ofControls = [...sources.policies.byId.values()]
    .flatMap(({ controls }) => controls)
    .flatMap((control) => [
      ...entriesOf(control, "rules"),
      ...control.includes.flatMap(({ text, origin }) =>
        text.includes(":") && isOwnNode(origin) ? parse(text) : [],
      ),
    ]);
  const entries = [...[...entriesByProfile.values()].flat(), ...ofControls];

  const touched = [...sources.rules.byId.values()].filter(
    ({ id, origin }) => isOwn(origin.file) || overrides.has(`rule ${id}`),
  );
  const withVariants = touched.flatMap((rule) => [
    rule,
    ...(rule.polymorphism?.variants.map((variant) => variant.rule) ?? []),
  ]);
  const links = withVariants.flatMap(({ requires, conflicts }) => [...requires, ...conflicts]);
  const templates = [...withVariants, ...sources.cpeItems.byId.values()].flatMap(({ template }) => {
    if (!template || !isOwnNode(template.origin)) return [];
    const given = Object.entries(template.vars).filter(([name]) =>
      [name, ...sources.product.lineage.map((id) => `${name}@${id}`)].some((key) =>
        isOwnNode(within(template.origin, "vars", key)),
      ),
    );
    return { ...template, vars: Object.fromEntries(given) };
  });
  return {
    ...text,
    entriesByProfile,
    entries,
    rules: new Set([
      ...touched.map(({ id }) => id),
      ...entries.flatMap((entry) => ("rule" in entry && !entry.remove ? entry.rule : [])),
      ...links.filter(({ origin }) => isOwnNode(origin)).map((link) => link.text),
    ]),
    templates,
    settings: settingsOf(reader, sources.product, isOwn),
  };
}

function settingsOf(
  reader: Reader,
  product: Resolution["sources"]["product"],
  isOwn: Stack["isOwn"],
): string[] {
  const { files, defaults } = readPropertyFiles(reader, product.properties);
  const ofPropertyFiles = files
    .filter(({ file }) => isOwn(file))
    .map((origin) => readData(reader, origin))
    .flatMap((data) => (isFields(data) ? [data.default, data.overrides] : []));
  const ofProduct = product.files.filter(isOwn).map((file) => readData(reader, originOf(file)));
  const targets = readTargets(reader).flatMap((target) => (target.product === product.id ? target.id : []));
  const parameters = [undefined, ...targets]
    .flatMap((target) => parameterSources(reader, { ...product, target }, defaults))
    .filter(({ origin }) => isOwn(origin.file))
    .flatMap(({ data }) => leavesOf(data, ["parameters"]));
  const properties = [...ofPropertyFiles, ...ofProduct]
    .flatMap((data) => leavesOf(data))
    .filter(([name]) => name !== "parameters");
  // "~" and "=" before a key say how it merges.
  return [...properties, ...parameters].map((path) => path.map((key) => key.replace(/^[~=]/, "")).join("."));
}
