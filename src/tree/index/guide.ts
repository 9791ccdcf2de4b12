import { posix } from "node:path";
import { filesIn, findYaml, stemOf } from "../files.ts";
import type { SourceFile } from "../layers.ts";
import { oncePerTree } from "../once.ts";
import type { Reader } from "../reader.ts";
import { withHigherGuide } from "./guide-overlay.ts";
import { checkIds, flatten, type Outline, type RuleFile } from "./outline.ts";
import { allProducts } from "./products.ts";

/** The groups, rules and variables that a product can draw on. */
export interface Guide {
  readonly outline: Outline;
  /** The rules of the tree's other benchmarks. A policy serves many products, so it may name these too. */
  readonly otherRules: readonly RuleFile[];
}

/** The guide in a product's `guideDirs`. */
export const guideOf = oncePerTree((reader, guideDirs: readonly string[]): Guide => {
  const [benchmarkDir = ".", ...more] = guideDirs;
  const isLayerGuide = (dir: string): boolean => reader.layers.some(({ guide }) => guide === dir);
  const otherDirs = new Set(
    allProducts(reader).flatMap((product) => product.guideDirs.filter((dir) => !guideDirs.includes(dir))),
  );
  const others = [...otherDirs].map((dir) => flatten(outlineIn(reader, dir, [])));

  let outline = outlineIn(
    reader,
    benchmarkDir,
    more.filter((dir) => !isLayerGuide(dir)),
  );
  for (const guideDir of more.filter(isLayerGuide)) {
    // A higher layer's guide applies to every benchmark. Its override for one must not become a new item in the others.
    const isInOtherBenchmark = (kind: keyof Outline, id: string): boolean =>
      reader.layers.length > 1 && others.some((other) => other[kind].some((source) => source.id === id));
    outline = checked(reader, withHigherGuide(reader, outline, guideDir, isInOtherBenchmark));
  }
  return { outline, otherRules: others.flatMap(({ rules }) => rules) };
});

/** The outline of one benchmark's folder. Each of `extraDirs` joins it as though it stood in that folder. */
const outlineIn = oncePerTree((reader, dir: string, extraDirs: readonly string[]): Outline =>
  checked(reader, walk(reader, dir, extraDirs)),
);

function checked(reader: Reader, outline: Outline): Outline {
  const { rules, variables, groups } = flatten(outline);
  checkIds(reader, "rule", rules);
  checkIds(reader, "variable", variables);
  checkIds(reader, "group", groups);
  return outline;
}

/** A folder with neither `rule.yml` nor `group.yml` is not a group: its contents belong to the group above. */
function walk(reader: Reader, dir: string, extraDirs: readonly string[] = []): Outline {
  const rules: SourceFile[] = [];
  const groups: (SourceFile & Outline)[] = [];
  const variables = filesIn(reader, dir, (name) => name.endsWith(".var")).map((file) => ({
    id: stemOf(file),
    file,
  }));
  for (const child of [...reader.list(dir).dirs.map((name) => `${dir}/${name}`), ...extraDirs]) {
    reader.attempt(() => {
      const id = posix.basename(child);
      const ruleFile = findYaml(reader, child, "rule");
      if (ruleFile) return void rules.push({ id, file: ruleFile });
      if (id === "tests") return;
      const inner = walk(reader, child);
      const groupFile = findYaml(reader, child, "group");
      if (groupFile) return void groups.push({ id, file: groupFile, ...inner });
      rules.push(...inner.rules);
      variables.push(...inner.variables);
      groups.push(...inner.groups);
    });
  }
  return { rules, variables, groups };
}
