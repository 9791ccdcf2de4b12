/**
 * `content migrate` rewrites old names and shapes to the current ones: `keys.ts` does the keys of properties and
 * parameters, `names.ts` the lists of rules and the Jinja code, and `tailoring.ts` a tailoring. `check.ts` then
 * confirms that no product's data stream or parameters change.
 */
import { readFileSync, statSync } from "node:fs";
import { posix, relative } from "node:path";
import { isList, type Data } from "../../../base/data.ts";
import { formatLocation } from "../../../base/diagnostics/diagnostic.ts";
import { encodeXml } from "../../../compare/stream/encoding.ts";
import { readTailoring } from "../../../compare/stream/tailoring.ts";
import { BUILT_IN_MIGRATIONS, BUILT_IN_SUBJECT } from "../../../model/migrations/built-in.ts";
import { inChainOrder } from "../../../model/migrations/chains.ts";
import {
  childAt,
  isKeyKind,
  valueAt,
  type Migration,
  type Path,
} from "../../../model/migrations/migration.ts";
import { migrationsOfVars } from "../../../model/migrations/template-parameters.ts";
import { blocksOf, endOutsideConditions } from "../../../syntax/edit/blocks.ts";
import { splice } from "../../../syntax/edit/text.ts";
import { askIndex, successorsIn } from "../../../tree/index.ts";
import type { Successors } from "../../../tree/index/former-ids.ts";
import { readSettings } from "../../../tree/settings.ts";
import type { Tree } from "../../../tree/tree.ts";
import { Draft } from "../draft.ts";
import { readSourceTexts } from "../mentions/source-texts.ts";
import type { FileChange, Plan } from "../plan.ts";
import { checkSameStreams } from "./check.ts";
import { rewriteKeys, type MigratableMapping } from "./keys.ts";
import { rewriteLists, rewriteReads } from "./names.ts";
import { selectGroups } from "./tailoring-groups.ts";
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
  const tailoringChanges = tailoring === undefined ? [] : await planTailoring(tree, tailoring, successors);
  const draft = new Draft(tree.files.root);
  if (sources) await rewriteSources(tree, draft, successors);
  const { changes, notes } = draft.plan();
  const isIdle = changes.length + tailoringChanges.length + notes.length === 0;
  return {
    changes: [...changes, ...tailoringChanges],
    notes: isIdle ? ["Nothing is in an old form."] : notes,
  };
}

async function planTailoring(tree: Tree, file: string, { renames }: Successors): Promise<FileChange[]> {
  const tailoring = readTailoring(file);
  const renamed = rewriteTailoring(tailoring, renames, askIndex(tree, readSettings).id_namespace);
  const text = await selectGroups(tree, readTailoring(encodeXml(renamed, tailoring.encoding), file));
  if (text === tailoring.text) return [];
  const after = Buffer.from(encodeXml(text, tailoring.encoding));
  return [
    {
      path: relative(tree.files.root, file),
      before: readFileSync(file),
      after,
      mode: statSync(file).mode & 0o777,
    },
  ];
}

async function rewriteSources(tree: Tree, draft: Draft, { migrations, renames }: Successors): Promise<void> {
  const settings = ["content.yml", "content.yaml"].filter((path) => draft.exists(path));
  const sources = [...readSourceTexts(tree)].filter(([path, text]) => text && tree.isOwn(path));
  const texts = [...settings.map((path) => draft.text(path)), ...sources.map(([, text]) => text)];
  // The check below builds every product, which is not worth it if no migration can apply.
  if (migrations.length === 0 && !texts.some((text) => text.includes(BUILT_IN_SUBJECT))) return;

  const ofKeys = inChainOrder([...migrations, ...BUILT_IN_MIGRATIONS].filter(({ kind }) => isKeyKind(kind)));
  for (const path of [...settings, ...sources.map(([path]) => path)]) {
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
  let inLowerLayers = 0;
  for (const { location, message } of left) {
    if (location && tree.isOwn(location.file))
      draft.note(`Change by hand: ${formatLocation(location)}: ${message}.`);
    else inLowerLayers++;
  }
  if (inLowerLayers > 0) draft.note(`Old forms in lower layers are left as they are: ${inLowerLayers}.`);
}

function rewriteKeysOf(
  { layout }: Tree,
  path: string,
  source: string,
  migrations: readonly Migration[],
): string {
  const parameters = (...at: Path): MigratableMapping => ({
    path: [...at, "parameters"],
    kind: "parameter",
    migrations,
  });
  const properties = (...at: Path): MigratableMapping => ({ path: at, kind: "property", migrations });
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
  const mappingsOf = (data: Data): MigratableMapping[] =>
    posix.dirname(path) === layout.properties
      ? [properties("default"), properties("overrides"), parameters()]
      : templateVarsOf(data, migrations, inherited);
  return blocks
    .filter(({ key }) => ["default", "overrides", "parameters", "template", "variants"].includes(key))
    .reduceRight((text, block) => {
      const end = endOutsideConditions(text, block);
      return splice(text, block.start, end, rewriteKeys(text.slice(block.start, end), mappingsOf));
    }, source);
}

function itemsOf(data: Data, key: string): Path[] {
  const list = childAt(data, key);
  return isList(list) ? list.map((_, index) => [key, index]) : [];
}

function templateVarsOf(data: Data, migrations: readonly Migration[], inherited = ""): MigratableMapping[] {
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
