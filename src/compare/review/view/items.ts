// The entries for changed rules, profiles, variables and groups: one for each item or sweep.
import { count } from "../../../base/diagnostics/format.ts";
import type { Cause, Review, SourceEdit } from "../result.ts";
import { hunkFrom } from "./diff-lines.ts";
import { type Detail, type Entry, type Phrase } from "./entry.ts";
import { kindOfField, nameOfField, weightOf } from "./field-names.ts";
import { distinct, groupBy } from "./folding.ts";
import { productList, reachOf } from "./reach.ts";
import { findSweeps, type Likeness, type Sweep } from "./sweeps.ts";
import { mergeCauses, type MergedItem, type Variant } from "./variants.ts";

interface Context {
  readonly noun: "rule" | "profile" | "variable" | "group";
  readonly review: Review;
  readonly edits: ReadonlyMap<string, SourceEdit>;
}

const LABELS = {
  added: { text: "added", tone: "good" },
  removed: { text: "removed", tone: "bad" },
  changed: { text: "changed", tone: "plain" },
} as const;

const LIKENESSES: Readonly<Record<Likeness, string>> = {
  presence: "",
  "shared cause": ", by a shared cause",
  "same edit": ", by the same edit in each",
  "same change": ", the same change in each",
  wording: " only",
};

/** Changes to checks and fixes come first, and those to references last. */
export function itemEntries(items: readonly MergedItem[], noun: Context["noun"], review: Review): Entry[] {
  const context = { noun, review, edits: new Map(review.edits.map((edit) => [edit.file, edit])) };
  const { sweeps, rest } = findSweeps(
    items.toSorted((a, b) => (a.id < b.id ? -1 : 1)),
    context.edits,
  );
  return [
    ...sweeps.map((sweep) => ({ weight: weigh(sweep.members[0]), entry: sweepEntry(sweep, context) })),
    ...rest.map((item) => ({ weight: weigh(item), entry: itemEntry(item, context) })),
  ]
    .sort((a, b) => b.weight - a.weight)
    .map(({ entry }) => entry);
}

function weigh({ variants, addedTo, removedFrom }: MergedItem): number {
  if (removedFrom.length > 0 || variants.some(({ state }) => state === "removed"))
    return weightOf("oval") + 1;
  return Math.max(
    addedTo.length > 0 ? weightOf("selections") : 0,
    ...variants.map(({ field }) => weightOf(field)),
  );
}

function stateOf({ products, addedTo, removedFrom }: MergedItem): keyof typeof LABELS {
  if (addedTo.length === products.length) return "added";
  return removedFrom.length === products.length ? "removed" : "changed";
}

function itemEntry(item: MergedItem, context: Context): Entry {
  const { id, title, products, profiles, variants, addedTo, removedFrom } = item;
  const { noun, review } = context;
  return {
    label: LABELS[stateOf(item)],
    heading: [{ code: id }, ...(title ? [`: ${title}`] : [])],
    scope: reachOf(products, review),
    details: [
      ...(noun === "rule" ? [selectedBy(item)] : []),
      ...builtChanges(item, context),
      ...item.causes.map((cause) => causeDetail(cause, item, context)),
    ],
    products,
    profiles: noun === "profile" ? [id] : profiles,
    kinds: distinct([
      ...(noun === "rule" ? variants.map(({ field }) => kindOfField(field)) : [noun]),
      ...(addedTo.length > 0 ? ["added"] : []),
      ...(removedFrom.length > 0 ? ["removed"] : []),
    ]),
  };
}

function selectedBy({ profiles }: Pick<MergedItem, "profiles">): Detail {
  if (profiles.length === 0) return { text: ["profiles: none"] };
  return {
    text: [profiles.length > 3 ? `${profiles.length} profiles: ` : "profiles: ", { names: profiles }],
  };
}

function builtChanges(item: MergedItem, { noun, review }: Context): Detail[] {
  const where = (products: readonly string[]): Phrase =>
    products.length === item.products.length ? [] : [" in ", ...productList(products, review)];
  const details: Detail[] = [];
  if (stateOf(item) === "changed") {
    if (item.removedFrom.length > 0) details.push({ text: [`${noun} removed`, ...where(item.removedFrom)] });
    if (item.addedTo.length > 0) details.push({ text: [`${noun} added`, ...where(item.addedTo)] });
  }
  if (noun === "rule" && stateOf(item) === "added") {
    const parts = item.addedFields.filter((field) => ["check", "fix"].includes(kindOfField(field)));
    details.push({ text: [`has: ${parts.map(nameOfField).join(", ") || "no automated check, and no fix"}`] });
  }
  const [whole, partial] = [
    item.variants.filter(({ state }) => state !== "changed"),
    item.variants.filter(({ state }) => state === "changed"),
  ];
  for (const { field, state, lines, products } of whole)
    details.push({
      text: [`${nameOfField(field)} ${state}`, ...where(products)],
      diff: lines,
      isWhole: true,
    });
  for (const same of groupBy(partial, ({ field }) => field)) {
    const name = nameOfField(same[0].field);
    const series = {
      one: `variant of the change to the ${name}`,
      many: `variants of the change to the ${name}`,
    };
    for (const { lines, products } of same)
      details.push({ text: [name, ...where(products)], diff: lines, series });
  }
  return details;
}

function causeDetail(cause: Cause, item: MergedItem | undefined, { edits }: Context): Detail {
  const { file, line, names = [], own } = cause;
  const edit = edits.get(file);
  const isWhole = edit !== undefined && edit.state !== "changed";
  const text = [
    "source: ",
    { code: isWhole && own ? file : `${file}:${line}`, file },
    ...(names.length > 0 ? [" (", { names }, ")"] : []),
    ...(isWhole ? [`, ${edit.state}`] : []),
  ];
  const series = { one: "source file", many: "source files" };
  // A file that comes or goes says no more than the built change does.
  if (!edit || isWhole || (own && item && stateOf(item) !== "changed")) return { text, series };
  const diff = own ? edit.lines : hunkFrom(edit.lines, line);
  return { text, series, diff, source: own ? file : `${file}:${line}` };
}

function sweepEntry({ likeness, members }: Sweep, context: Context): Entry {
  const { noun, review } = context;
  const example = exampleOf(members);
  const entries = members.map((member) => itemEntry(member, context));
  const products = distinct(members.flatMap((member) => member.products));
  const shared = mergeCauses(members.flatMap(({ causes }) => causes.filter(({ own }) => !own)));
  const own = example.causes.filter(({ own }) => own);
  const profiles = distinct(members.flatMap((member) => member.profiles)).sort();
  const shown: Detail[] = [
    { text: ["example: ", { code: example.id }, " in ", ...productList(example.products, review)] },
    ...builtChanges(example, context),
    ...own.map((cause) => causeDetail(cause, example, context)),
  ];
  return {
    label: LABELS[stateOf(example)],
    heading: [count(members.length, noun), ...summaryOf(example), LIKENESSES[likeness]],
    scope: reachOf(products, review),
    details: [
      { text: [{ names: members.map(({ id }) => id), shown: likeness === "presence" ? 20 : undefined }] },
      ...(noun === "rule" ? [selectedBy({ profiles })] : []),
      ...(likeness === "presence" ? [] : shown),
      ...shared.map((cause) => causeDetail(cause, undefined, context)),
    ],
    members: entries,
  };
}

/** Of the members that reach the most products, the one that is quickest to read. */
function exampleOf(members: Sweep["members"]): MergedItem {
  const size = ({ variants }: MergedItem): number =>
    variants.reduce((sum, { lines }) => sum + lines.length, 0);
  return members.reduce((best, item) =>
    (best.products.length - item.products.length || size(item) - size(best)) < 0 ? item : best,
  );
}

function summaryOf(item: MergedItem): Phrase {
  if (stateOf(item) !== "changed") return [];
  const named = ({ field, state }: Variant): string =>
    nameOfField(field) + (state === "changed" ? "" : ` ${state}`);
  const parts = [
    ...(item.removedFrom.length > 0 ? ["removed from some products"] : []),
    ...(item.addedTo.length > 0 ? ["added to some products"] : []),
    ...distinct(item.variants.map(named)),
  ];
  return [`: ${parts.join(", ")}`];
}
