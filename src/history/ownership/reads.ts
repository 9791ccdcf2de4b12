import { append } from "../../base/multimap.ts";
import type { Mentions, NamesInFile } from "./names.ts";
import type { OwnedFile } from "./sources.ts";
import type { ItemKey, ReadKind } from "./tables.ts";

export interface RuleReads {
  readonly id: string;
  readonly reads: readonly ItemKey[];
  /** Those of `reads` that only a naming convention suggests. */
  readonly guesses: readonly ItemKey[];
}

/** A macro that names this many of the rules' variables is taken to write a whole file. */
const WHOLE_FILE = 4;

/** What each rule reads, by itself or through its templates, macros and shared checks. */
export function readsOfRules(allFiles: readonly { file: OwnedFile; names: NamesInFile }[]): RuleReads[] {
  const mentions = new Map<ItemKey, Mentions[]>();
  const rules = new Map<string, NamesInFile[]>();
  const define = (key: ItemKey, found?: Mentions): void =>
    void mentions.set(key, [...(mentions.get(key) ?? []), ...(found ? [found] : [])]);
  for (const { file, names } of allFiles) {
    const { kind, name } = file;
    if (kind === "rule") append(rules, name, names);
    else if (kind === "variable" || kind === "template" || kind === "check")
      define(`${kind}:${name}`, names.mentions);
    for (const macro of names.macros ?? []) define(`macro:${macro.name}`, macro.mentions);
    for (const property of names.properties ?? []) define(`property:${property}`);
  }

  const known = (kind: ReadKind, names: readonly string[] = []): ItemKey[] =>
    names.map((name): ItemKey => `${kind}:${name}`).filter((key) => mentions.has(key));
  const itemsIn = ({ code, ids }: Mentions): ItemKey[] => [
    ...known("macro", code),
    ...known("property", code),
    ...known("variable", ids),
    ...known("check", ids),
  ];
  const variablesOfRules = new Set(
    [...rules.values()].flat().flatMap((names) => known("variable", names.mentions?.ids)),
  );
  const itemsReadBy = (key: ItemKey, found: readonly Mentions[]): ItemKey[] => {
    const keys = [...new Set(found.flatMap(itemsIn))];
    // A macro that writes a whole configuration file would make each of its rules a reader of every setting.
    const settings = keys.filter((each) => variablesOfRules.has(each));
    return key.startsWith("macro:") && settings.length >= WHOLE_FILE
      ? keys.filter((each) => !variablesOfRules.has(each))
      : keys;
  };
  const readByItem = new Map([...mentions].map(([key, found]) => [key, itemsReadBy(key, found)]));

  return [...rules].map(([id, files]) => {
    const values = files.flatMap((names) => names.values ?? []);
    const reads = new Set([
      ...files.flatMap((names) => [
        ...(names.mentions ? itemsIn(names.mentions) : []),
        ...known("template", names.templates),
      ]),
      ...known("variable", values),
    ]);
    // A set's iterator also visits what is added on the way.
    for (const key of reads) for (const next of readByItem.get(key) ?? []) reads.add(next);
    // Templates put the ids of variables together from the rule's id or from their parameters.
    const guesses = known("variable", [`${id}_value`, ...values.map((value) => `var_${value}`)]).filter(
      (key) => !reads.has(key),
    );
    return {
      id,
      reads: [...reads, ...guesses],
      guesses,
    };
  });
}
