import type { Mentions, NamesInFile } from "./names.ts";
import type { OwnedFile } from "./sources.ts";
import type { ItemKey, ReadKind } from "./tables.ts";

export interface RuleReads {
  readonly id: string;
  readonly reads: readonly ItemKey[];
  readonly guesses: readonly ItemKey[];
}

/** A macro that names this many of the rules' variables is taken to write a whole file. */
const WHOLE_FILE = 4;

/** What each rule reads, by itself or through its templates, macros and shared checks. */
export function readsOfRules(scans: readonly (readonly [OwnedFile, NamesInFile])[]): RuleReads[] {
  const mentions = new Map<ItemKey, Mentions[]>();
  const rules = new Map<string, NamesInFile[]>();
  const define = (key: ItemKey, found?: Mentions): void =>
    void mentions.set(key, [...(mentions.get(key) ?? []), ...(found ? [found] : [])]);
  for (const [{ kind, name }, scan] of scans) {
    if (kind === "rule") rules.set(name, [...(rules.get(name) ?? []), scan]);
    else if (kind === "variable" || kind === "template" || kind === "check")
      define(`${kind}:${name}`, scan.mentions);
    for (const [macro, found] of scan.macros ?? []) define(`macro:${macro}`, found);
    for (const property of scan.properties ?? []) define(`property:${property}`);
  }

  const known = (kind: ReadKind, names: readonly string[] = []): ItemKey[] =>
    names.map((name): ItemKey => `${kind}:${name}`).filter((key) => mentions.has(key));
  const named = ({ code, ids }: Mentions): ItemKey[] => [
    ...known("macro", code),
    ...known("property", code),
    ...known("variable", ids),
    ...known("check", ids),
  ];
  const ofRules = new Set(
    [...rules.values()].flat().flatMap((scan) => known("variable", scan.mentions?.ids)),
  );
  const edgesOf = (key: ItemKey, found: readonly Mentions[]): ItemKey[] => {
    const keys = [...new Set(found.flatMap(named))];
    // A macro that writes a whole configuration file would make each of its rules a reader of every setting.
    const settings = keys.filter((each) => ofRules.has(each));
    return key.startsWith("macro:") && settings.length >= WHOLE_FILE
      ? keys.filter((each) => !ofRules.has(each))
      : keys;
  };
  const edges = new Map([...mentions].map(([key, found]) => [key, edgesOf(key, found)]));

  return [...rules].map(([id, files]) => {
    const values = files.flatMap((scan) => scan.values ?? []);
    const reads = new Set([
      ...files.flatMap((scan) => [
        ...(scan.mentions ? named(scan.mentions) : []),
        ...known("template", scan.templates),
      ]),
      ...known("variable", values),
    ]);
    // A set's iterator also visits what is added on the way.
    for (const key of reads) for (const next of edges.get(key) ?? []) reads.add(next);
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
