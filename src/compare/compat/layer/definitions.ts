// Everything that a tree defines under a name, and that a layer overrides by using the same name.
import { posix } from "node:path";
import { apparentPolicyId } from "../../../compiler/load/policies.ts";
import { filesBelow } from "../../../tree/files.ts";
import {
  allGroups,
  allProducts,
  allRules,
  allVariables,
  checkFiles,
  cpeItemFiles,
  type IndexedRule,
  policyFiles,
  profileFiles,
  templateFiles,
  variantNamesOf,
} from "../../../tree/index.ts";
import { filesOf, type SourceFile } from "../../../tree/layers.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Tree } from "../../../tree/tree.ts";

export interface Definition {
  readonly kind: string;
  readonly id: string;
  /** The files and folders that have a part in it, in any layer. */
  readonly paths: readonly string[];
  /** Its source. Only what a layer replaces whole has this. */
  readonly text?: () => string;
}

/** By kind and id, such as "rule foo". */
export type Definitions = ReadonlyMap<string, Definition>;

/** Without a product, only what all products share. Mistakes in the tree are left for its build to report. */
export function definitionsIn(tree: Tree, productId: string | undefined): Definitions {
  const reader = new Reader({ tree });
  const product = allProducts(reader).find(({ id }) => id === productId) ?? {
    profileDirs: [],
    policyDirs: tree.layers.map(({ controls }) => controls),
    cpeDirs: tree.layers.map(({ applicability }) => applicability),
  };
  const byKeys = (kind: string, sources: readonly SourceFile[]): Definition[] =>
    sources.map((source) => ({ kind, id: source.id, paths: filesOf(source) }));
  const whole = (
    kind: string,
    { id, file }: SourceFile,
    text = () => reader.text(file) ?? "",
  ): Definition => ({
    kind,
    id,
    paths: [file],
    text,
  });
  const platformCheckDirs = product.cpeDirs.map((dir) => `${dir}/oval`);
  const all = [
    ...allRules(reader).flatMap((rule) => definitionsOfRule(reader, rule)),
    ...byKeys("group", allGroups(reader)),
    ...byKeys("variable", allVariables(reader)),
    ...byKeys("profile", profileFiles(reader, product)),
    ...byKeys("platform", cpeItemFiles(reader, product)),
    ...allProducts(reader).map(({ id, parts }) => ({
      kind: "product",
      id,
      paths: parts.flatMap((part) => (part.id === id ? part.origin.file : [])),
    })),
    ...policyFiles(reader, product).flatMap((source) => {
      const id = apparentPolicyId(reader, source.file);
      return source.overrides ? byKeys("policy", [{ ...source, id }]) : whole("policy", { ...source, id });
    }),
    ...checkFiles(reader).map((source) => whole("shared check", source)),
    ...checkFiles(reader, platformCheckDirs).map((source) => whole("platform check", source)),
    ...templateFiles(reader).map((source) =>
      whole("template", source, () => textOfFolder(reader, posix.dirname(source.file))),
    ),
    ...tree.macros.names().flatMap((id) => {
      const macro = tree.macros.find(id);
      if (!macro) return [];
      const { file, text } = macro.file.source;
      return whole("macro", { id, file }, () => text.slice(macro.range.start, macro.range.end));
    }),
  ];
  const found = new Map<string, Definition>();
  for (const definition of all) {
    const key = `${definition.kind} ${definition.id}`;
    found.set(key, { ...definition, paths: [...(found.get(key)?.paths ?? []), ...definition.paths] });
  }
  return found;
}

/** The rule, its variants, and the groups that it is in by the names of its folders, which need no group.yml. */
function definitionsOfRule(reader: Reader, rule: IndexedRule): Definition[] {
  const { id, dir, groups, overlayDirs = [] } = rule;
  return [
    { kind: "rule", id, paths: [...filesOf(rule), ...overlayDirs] },
    ...variantNamesOf(reader, rule).map((name) => ({
      kind: "variant",
      id: `${id}/${name}`,
      paths: overlayDirs.filter((overlay) => reader.list(`${overlay}/variants`).dirs.includes(name)),
    })),
    ...groups.flatMap((group) =>
      dir.includes(`/${group.id}/`) ? { kind: "group", id: group.id, paths: [dir] } : [],
    ),
  ];
}

function textOfFolder(reader: Reader, dir: string): string {
  const files = filesBelow(reader, dir, ["tests"]);
  return JSON.stringify(files.map((file) => [posix.relative(dir, file), reader.text(file)]));
}
