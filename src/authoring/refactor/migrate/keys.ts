import { isDeepStrictEqual } from "node:util";
import { type Data, entriesOf, isList, isMapping } from "../../../base/data.ts";
import {
  type KeyKind,
  type Migration,
  type Path,
  startsWith,
  valueAt,
} from "../../../model/migrations/migration.ts";
import { migrateReferences } from "../../../model/migrations/references.ts";
import { migrateValue, type OldFormUse } from "../../../model/migrations/values.ts";
import { commentsIn, insertBefore, removeMember, replaceMember } from "../../../syntax/edit/collections.ts";
import { blockAt, endOfValue } from "../../../syntax/edit/members.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import { applyEdits, lineEndOf, lineStartOf, shifted, type TextEdit } from "../../../syntax/edit/text.ts";
import { replaceTags } from "../../../syntax/jinja/tags.ts";
import { parseTypedYaml, parseYaml, YamlError } from "../../../syntax/yaml/index.ts";

/** A mapping in a document, and the migrations of its keys. */
export interface MigratableMapping {
  readonly path: Path;
  readonly kind: KeyKind;
  readonly migrations: readonly Migration[];
}

const MASKED_TAG = /JINJA(\d+)JINJA_|#JINJA(\d+)JINJA/g;

/**
 * Brings the keys of YAML text up to date by editing only their own lines. What Jinja makes uncertain is left
 * as it is, and so is a mapping that would not come out as the build reads it.
 */
export function rewriteKeys(
  source: string,
  mappingsOf: (data: Data) => readonly MigratableMapping[],
): string {
  // A tag on a line of its own becomes a comment, and any other a word.
  const tags: string[] = [];
  const masked = replaceTags(source, ({ start, end }, tag) => {
    const isLine = source.slice(lineStartOf(source, start), lineEndOf(source, end)).trim() === tag;
    const mark = isLine ? "#" : "";
    return `${mark}JINJA${tags.push(tag) - 1}${isLine ? "JINJA" : "JINJA_"}`;
  });
  const data = dataOf(masked);
  if (data === undefined) return source;
  return mappingsOf(data)
    .reduce((text, mapping) => rewriteReferences(rewriteMapping(text, mapping) ?? text, mapping), masked)
    .replace(MASKED_TAG, (_, inline?: string, line?: string) => tags[Number(inline ?? line)] ?? "");
}

/** Undefined if the text is not YAML. Only parameters are read with types, so that `true` differs from `"true"`. */
function dataOf(text: string, kind?: KeyKind): Data | undefined {
  try {
    return kind === "parameter" ? parseTypedYaml(text) : parseYaml(text).value;
  } catch (cause) {
    if (cause instanceof YamlError) return undefined;
    throw cause;
  }
}

function rewriteReferences(text: string, { path, kind, migrations }: MigratableMapping): string {
  // By offset, because aliases can lead to one value more than once.
  const edits = new Map<number, TextEdit>();
  migrateReferences(
    kind === "parameter" ? migrations : [],
    valueAt(dataOf(text), path) ?? null,
    (_, inner) => {
      const block = blockAt(text, [...path, ...inner]);
      if (!block) return;
      const [start, end] = [block.valueStart, endOfValue(text, block)];
      edits.set(start, {
        start,
        end,
        replacement: String(migrateReferences(migrations, text.slice(start, end))),
      });
    },
  );
  return applyEdits(text, [...edits.values()]);
}

function rewriteMapping(original: string, { path, kind, migrations }: MigratableMapping): string | undefined {
  const mappingIn = (text: string): Data => valueAt(dataOf(text, kind), path) ?? null;
  const expected = migrateValue(migrations, kind, mappingIn(original));
  const isConditional = /#JINJA\d+JINJA/.test(original);
  let text = original;
  // Each arm of a Jinja condition may give the key, but YAML shows only the last. So repeat until none is old.
  for (let use = expected.uses[0]; use; use = migrateValue(migrations, kind, mappingIn(text)).uses[0]) {
    const { migration, from, to } = use;
    const isComputed = spell(valueAt(mappingIn(text), from) ?? null).includes("JINJA_");
    if (isComputed && (migration.when || migration.becomes !== undefined)) return undefined;
    const staysInPlace = startsWith(to, from.slice(0, -1)) && to.length === from.length;
    const meetsNewForm = !startsWith(to, from) && valueAt(mappingIn(original), to) !== undefined;
    if (isConditional && (!staysInPlace || meetsNewForm)) return undefined;
    const next = applyUse(text, path, use, isConditional);
    if (next === undefined || next === text) return undefined;
    text = next;
  }
  return isDeepStrictEqual(mappingIn(text), expected.value) ? text : undefined;
}

function applyUse(
  text: string,
  mapping: Path,
  use: OldFormUse,
  keepsDuplicates: boolean,
): string | undefined {
  const from = [...mapping, ...use.from];
  const to = [...mapping, ...use.to];
  const data = dataOf(text);
  const old = blockAt(text, from);
  if (!old) return undefined;
  const written = text.slice(old.keyEnd, endOfValue(text, old));
  const isReshaped = use.migration.becomes !== undefined && use.value !== null;

  /** The entry for the keys of `to` from some depth on, with its own lines starting at column 0. */
  const entryFrom = (depth: number, inFlow: boolean): string => {
    const keys = to.slice(depth).map((key) => spell(String(key), inFlow));
    if (inFlow) {
      const fitsAsWritten = old.inFlow || /^\s*: *["'].*$/.test(written);
      const value = fitsAsWritten && !isReshaped ? written.replace(/^\s*:\s*/, "") : spell(use.value, true);
      return `${keys.join(": {")}: ${value}${"}".repeat(keys.length - 1)}`;
    }
    const isText = /^\s*:\s*[|>]/.test(written);
    const comments = isReshaped && !isText ? commentsIn(written) : [];
    const last = `${keys.pop()}${isReshaped ? `: ${spell(use.value)}` : shifted(written, -old.indent)}`;
    return keys.reduceRight(
      (inner, key) => `${key}:${shifted(`\n${inner}`, 2)}`,
      [...comments, last].join("\n"),
    );
  };

  // The deepest mapping on the way that is there already takes the entry.
  const leadsOn = (depth: number): boolean => {
    const value = valueAt(data, to.slice(0, depth));
    const isOld = depth === from.length && startsWith(to, from);
    return !isOld && (isList(value) || (isMapping(value) && entriesOf(value).length > 0));
  };
  let depth = mapping.length;
  while (depth < to.length - 1 && leadsOn(depth + 1)) depth++;
  const target = to.slice(0, depth + 1);
  const taken = blockAt(text, target);

  if (depth === from.length - 1 && startsWith(to, from.slice(0, -1))) {
    if (taken && taken.keyStart !== old.keyStart && !keepsDuplicates)
      return applyUse(removeKey(text, target, depth), mapping, use, true);
    return replaceMember(text, old, entryFrom(depth, old.inFlow));
  }
  if (taken) {
    const next = replaceMember(text, taken, entryFrom(depth, taken.inFlow));
    return startsWith(from, target) ? next : removeKey(next, from, mapping.length);
  }
  const parent = valueAt(data, to.slice(0, depth));
  const first = isMapping(parent) && blockAt(text, [...to.slice(0, depth), entriesOf(parent)[0]?.[0] ?? ""]);
  const next = first ? insertBefore(text, first, entryFrom(depth, first.inFlow)) : undefined;
  return next && dataOf(next) !== undefined ? removeKey(next, from, mapping.length) : undefined;
}

/** Takes a key out, and with it each mapping deeper than `floor` that held nothing else. */
function removeKey(text: string, path: Path, floor: number): string {
  const parent = valueAt(dataOf(text), path.slice(0, -1));
  const isAlone = isMapping(parent) && entriesOf(parent).length === 1;
  if (isAlone && path.length > floor + 1 && typeof path.at(-2) === "string")
    return removeKey(text, path.slice(0, -1), floor);
  const block = blockAt(text, path);
  return block ? removeMember(text, block) : text;
}
