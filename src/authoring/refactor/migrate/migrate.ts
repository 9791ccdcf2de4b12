import { readFileSync, statSync } from "node:fs";
import { posix, relative } from "node:path";
import { type Data, isList } from "../../../base/data.ts";
import { formatLocation } from "../../../base/diagnostics/diagnostic.ts";
import { encodeXml } from "../../../compare/stream/encoding.ts";
import { readTailoring } from "../../../compare/stream/tailoring.ts";
import { inChainOrder } from "../../../model/migrations/chains.ts";
import {
  childAt,
  isKeyKind,
  type Migration,
  type Path,
  valueAt,
} from "../../../model/migrations/migration.ts";
import { migrationsOfVars } from "../../../model/migrations/template-parameters.ts";
import { blocksOf, endOutsideConditions } from "../../../syntax/edit/blocks.ts";
import { splice } from "../../../syntax/edit/text.ts";
import { askIndex, successorsIn } from "../../../tree/index.ts";
import type { Successors } from "../../../tree/index/former-ids.ts";
import type { Tree } from "../../../tree/tree.ts";
import { Draft } from "../draft.ts";
import { readSourceTexts } from "../mentions.ts";
import type { FileChange, Plan } from "../plan.ts";
import { checkSameStreams } from "./check.ts";
import { type Holder, rewriteKeys } from "./keys.ts";
import { rewriteLists, rewriteReads } from "./names.ts";
import { rewriteTailoring } from "./tailoring.ts";

export interface MigrateOptions {
  readonly tailoring?: string;
  /** Whether the tree's own files are rewritten. They are by default. */
  readonly sources?: boolean;
}

export async function planMigrate(
  tree: Tree,
  { tailoring, sources = true }: MigrateOptions = {},
): Promise<Plan> {
  const successors = askIndex(tree, successorsIn);
  const mended = tailoring === undefined ? [] : mendTailoring(tree.files.root, tailoring, successors);
  const draft = new Draft(tree.files.root);
  if (sources && successors.migrations.length > 0) await rewriteSources(tree, draft, successors);
  const { changes, notes } = draft.plan();
  const isIdle = changes.length + mended.length + notes.length === 0;
  return { changes: [...changes, ...mended], notes: isIdle ? ["Nothing is in an old form."] : notes };
}

function mendTailoring(root: string, file: string, { renames }: Successors): FileChange[] {
  const tailoring = readTailoring(file);
  const text = rewriteTailoring(tailoring, renames);
  if (text === tailoring.text) return [];
  const after = Buffer.from(encodeXml(text, tailoring.encoding));
  return [
    { path: relative(root, file), before: readFileSync(file), after, mode: statSync(file).mode & 0o777 },
  ];
}

async function rewriteSources(tree: Tree, draft: Draft, { migrations, renames }: Successors): Promise<void> {
  const settings = ["content.yml", "content.yaml"].filter((path) => draft.exists(path));
  const ofKeys = inChainOrder(migrations.filter(({ kind }) => isKeyKind(kind)));

  for (const path of [
    ...settings,
    ...[...readSourceTexts(tree)].flatMap(([path, text]) => (text && tree.isOwn(path) ? path : [])),
  ]) {
    const source = draft.text(path);
    let text = rewriteReads(source, ofKeys);
    // A group's `requires` names groups.
    if (
      /\.(ya?ml|profile)$/.test(path) &&
      !/\/(group\.ya?ml$|(ansible|kubernetes|ignition|tests)\/)/.test(path)
    )
      text = rewriteLists(rewriteKeysOf(tree, path, text, ofKeys), renames);
    if (text !== source) draft.write(path, text);
  }

  const left = await checkSameStreams(tree, draft);
  const own = left.flatMap(({ location, message }) =>
    location && tree.isOwn(location.file) ? `Change by hand: ${formatLocation(location)}: ${message}.` : [],
  );
  for (const note of own) draft.note(note);
  if (left.length > own.length)
    draft.note(`Old forms in lower layers are left as they are: ${left.length - own.length}.`);
}

function rewriteKeysOf(
  { layout }: Tree,
  path: string,
  source: string,
  migrations: readonly Migration[],
): string {
  if (migrations.length === 0) return source;
  const parameters = (...at: Path): Holder => ({
    path: [...at, "parameters"],
    kind: "parameter",
    migrations,
  });
  const properties = (...at: Path): Holder => ({ path: at, kind: "property", migrations });
  if (/^content\.ya?ml$/.test(path))
    return rewriteKeys(source, (data) => [
      parameters(),
      ...itemsOf(data, "targets").map((at) => parameters(...at)),
    ]);
  if (/\/product\.ya?ml$/.test(path)) return rewriteKeys(source, () => [properties(), parameters()]);

  // The rest of a file with Jinja in it need not be YAML, so each block is taken by itself.
  const blocks = blocksOf(source);
  const template = blocks.find(({ key }) => key === "template");
  const inherited =
    template && /\bname: *["']?([\w.-]+)/.exec(source.slice(template.start, template.end))?.[1];
  const holdersOf = (data: Data): Holder[] =>
    posix.dirname(path) === layout.properties
      ? [properties("default"), properties("overrides"), parameters()]
      : templateHolders(data, migrations, inherited);
  return blocks
    .filter(({ key }) => ["default", "overrides", "parameters", "template", "variants"].includes(key))
    .reduceRight((text, block) => {
      const end = endOutsideConditions(text, block);
      return splice(text, block.start, end, rewriteKeys(text.slice(block.start, end), holdersOf));
    }, source);
}

function itemsOf(data: Data, key: string): Path[] {
  const list = childAt(data, key);
  return isList(list) ? list.map((_, index) => [key, index]) : [];
}

function templateHolders(data: Data, migrations: readonly Migration[], inherited = ""): Holder[] {
  const uses = [[], ...itemsOf(data, "variants")].map((at) => [...at, "template"]);
  return uses.map((use) => {
    const name = String(valueAt(data, [...use, "name"]) ?? inherited);
    const path = [...use, "vars"];
    return {
      path,
      kind: "template-parameter",
      migrations: migrationsOfVars(migrations, name, valueAt(data, path)),
    };
  });
}
