import { posix } from "node:path";
import type * as v from "valibot";
import { isFields, type Data } from "../../base/data.ts";
import { ContentError, formatLocation, warning, type Location } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { within, type Control, type Mention, type Origin, type Policy } from "../../model/content.ts";
import { controlFileSchema, controlSchema, policySchema } from "../../model/schema/selections.ts";
import { filesIn, isEmpty, isYamlName, stemOf } from "../../tree/files.ts";
import type { SourceFile } from "../../tree/layers.ts";
import {
  originOf,
  originOfSource,
  placeOf,
  readDocument,
  reportUnknown,
  validate,
} from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";

/** The id by which profiles would name a policy whose file cannot be read. */
export function apparentPolicyId(reader: Reader, file: string): string {
  const text = reader.attempt(() => reader.text(file)) ?? "";
  return /^id: *["']?([\w.-]+)/m.exec(text)?.[1] ?? stemOf(file);
}

/** Only a product's policy may replace another. */
export function checkPolicyIds(reader: Reader, policies: readonly Policy[]): void {
  const seen = new Map<string, string>();
  for (const { id, origin } of policies) {
    const key = `${posix.dirname(origin.file)}/${id}`;
    const other = seen.get(key);
    seen.set(key, origin.file);
    if (!other) continue;
    const place = placeOf(reader, within(origin, "id"));
    reader.report(
      errorAt(place, "duplicate-id", `the policy "${id}" is defined twice`, [`the other is ${other}`]),
    );
  }
}

/** A product uses few of a tree's policies, so controls are kept as JSON until they are asked for. */
type PackedPolicy = Omit<Policy, "controls"> & { readonly packedControls: string };

export function unpackPolicy({ packedControls, ...policy }: PackedPolicy): Policy {
  let controls: Control[] | undefined;
  return {
    ...policy,
    get controls() {
      return (controls ??= JSON.parse(packedControls) as Control[]);
    },
  };
}

type PolicySource = v.InferOutput<typeof policySchema>;

/** What tells whether a product uses a policy, and which files are the policy's. */
export type PolicyHead = Pick<Policy, "id" | "partsDir" | "products" | "referenceType">;

export function headOf(file: string, source: PolicySource): PolicyHead {
  return {
    id: source.id,
    partsDir: partsFolderOf(file, source).replace(/\/$/, ""),
    products: typeof source.product === "string" ? [source.product] : source.product,
    referenceType: source.reference_type,
  };
}

function partsFolderOf(file: string, { controls_dir: folder }: PolicySource): string {
  return folder ? posix.join(posix.dirname(file), folder) : file.replace(/\.\w+$/, "");
}

export const policyUnit = defineUnit("policy", (reader, entry: SourceFile): PackedPolicy => {
  const { file } = entry;
  const origin = originOfSource(entry, {});
  const source = readDocument(reader, origin, policySchema);
  const levelIds = source.levels.map(({ id }) => id);
  source.levels.forEach(({ inherits_from: parents }, index) => {
    for (const parent of parents.filter((id) => !levelIds.includes(id))) {
      reportUnknown(reader, "level", parent, within(origin, "levels", index, "inherits_from"), levelIds);
    }
  });

  const declared = { ids: levelIds, file };
  const controls = readControls(reader, origin, source.controls, declared);
  const folder = partsFolderOf(file, source);
  if (source.controls_dir && isEmpty(reader.list(folder))) {
    const place = placeOf(reader, within(origin, "controls_dir"));
    throw new ContentError(errorAt(place, "missing-folder", `the folder ${folder} is missing or empty`));
  }
  const parts = filesIn(reader, folder, isYamlName).map((path) => {
    const part = originOf(path, {});
    return reader.attempt(() =>
      readControls(reader, part, readDocument(reader, part, controlFileSchema).controls, declared),
    );
  });
  // Nobody can tell which controls an unreadable part holds, so the whole policy counts as broken.
  if (parts.includes(undefined)) throw new ContentError();
  controls.push(...parts.flatMap((part) => part ?? []));

  const nested = new Set(controls.map((control) => control.origin));
  return {
    ...headOf(file, source),
    origin,
    title: source.title,
    source: source.source,
    levels: source.levels.map(({ id, inherits_from: inheritsFrom }) => ({ id, inheritsFrom })),
    namedRules: [
      ...new Set(controls.flatMap(({ selections }) => selections).filter((text) => !text.includes("="))),
    ],
    hasImports: controls.some(({ includes }) => includes.some((mention) => !nested.has(mention.origin))),
    packedControls: JSON.stringify(lastOfEachId(reader, controls)),
  };
});

/** Upstream's older releases repeat ids. As there, the last control takes the place of the first. */
function lastOfEachId(reader: Reader, controls: readonly Control[]): Control[] {
  const byId = new Map<string, Control>();
  const locate = ({ origin }: Control): Location => placeOf(reader, within(origin, "id")).location;
  for (const control of controls) {
    const earlier = byId.get(control.id);
    byId.set(control.id, control);
    if (!earlier) continue;
    const message = `the control "${control.id}" is defined twice; the last wins`;
    const note = `the one left out is at ${formatLocation(locate(earlier))}`;
    reader.report(warning("duplicate-id", message, locate(control), [note]));
  }
  return [...byId.values()];
}

interface DeclaredLevels {
  readonly ids: readonly string[];
  readonly file: string;
}

function readControls(
  reader: Reader,
  holder: Origin,
  items: readonly Data[],
  levels: DeclaredLevels,
): Control[] {
  return items.flatMap((item, index) => readControl(reader, within(holder, "controls", index), item, levels));
}

/** A control, after the controls nested in it. One that names no level is in the policy's first. */
function readControl(reader: Reader, origin: Origin, data: Data, policyLevels: DeclaredLevels): Control[] {
  const source = reader.attempt(() => validate(reader, origin, data, controlSchema));
  if (!source) return standIn(origin, data);
  const { id, title, status, rules: selections, levels = policyLevels.ids.slice(0, 1) } = source;
  for (const level of levels) {
    if (policyLevels.ids.includes(level)) continue;
    const elsewhere =
      origin.file === policyLevels.file ? [] : [`the levels are declared in ${policyLevels.file}`];
    const place = placeOf(reader, within(origin, "levels"), "value", level);
    reader.report(
      errorAt(place, "unknown-level", `no level "${level}"`, [
        ...didYouMean(level, policyLevels.ids),
        ...elsewhere,
      ]),
    );
  }
  const nested: Control[] = [];
  const imports: Mention[] = [];
  source.controls.forEach((item, index) => {
    const at = within(origin, "controls", index);
    if (typeof item === "object") nested.push(...readControl(reader, at, item, policyLevels));
    else imports.push({ text: String(item), origin: at });
  });
  const includes = [...nested.map((control) => ({ text: control.id, origin: control.origin })), ...imports];
  return [...nested, { id, origin, title, status, levels, selections, includes }];
}

/** Holds the place of a broken control, so that naming it is not a further mistake. */
function standIn(origin: Origin, data: Data): Control[] {
  const id = isFields(data) ? data.id : undefined;
  if (typeof id !== "string" && typeof id !== "number") return [];
  return [{ id: String(id), origin, title: "", status: "pending", levels: [], selections: [], includes: [] }];
}
