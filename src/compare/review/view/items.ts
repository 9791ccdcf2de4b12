// The entries for changed rules, profiles, variables and groups: one for each item or sweep.
import { count } from "../../../base/diagnostics/format.ts";
import type { Cause, Review, SourceEdit } from "../result.ts";
import { causeDetails, nameOfCauses } from "./causes.ts";
import type { Detail, Entry, Phrase } from "./entry.ts";
import { kindOfField, nameOfField, weightOf } from "./field-names.ts";
import { distinct, groupBy } from "./folding.ts";
import { productList, reachOf } from "./reach.ts";
import { findSweeps, shapeOf, unlikeExample, type Sweep } from "./sweeps.ts";
import { mergeCauses, type MergedItem } from "./variants.ts";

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

const LIKENESSES = {
  presence: "",
  "same edit": ", by the same edit in each",
  "same change": ", the same change in each",
  wording: " only",
};

/** Changes to checks and fixes come first, and those to references last. Among equals, the largest sweep leads. */
export function itemEntries(items: readonly MergedItem[], noun: Context["noun"], review: Review): Entry[] {
  const context = { noun, review, edits: new Map(review.edits.map((edit) => [edit.file, edit])) };
  const { sweeps, rest } = findSweeps(
    items.toSorted((a, b) => (a.id < b.id ? -1 : 1)),
    context.edits,
  );
  return [
    ...sweeps.map((sweep) => ({ weight: weigh(sweep.example), entry: sweepEntry(sweep, context) })),
    ...rest.map((item) => ({ weight: weigh(item), entry: itemEntry(item, context) })),
  ]
    .sort((a, b) => b.weight - a.weight || (b.entry.members?.length ?? 1) - (a.entry.members?.length ?? 1))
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
      ...causeDetails(item.causes, context.edits),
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
  if (item.successors.length > 0) details.push({ text: ["continued by ", { names: item.successors }] });
  if (item.predecessor) {
    const { id, edited } = item.predecessor;
    const how =
      edited.length > 0
        ? `, with another ${edited.map(nameOfField).join(", ")}`
        : ", with no check or fix edited";
    details.push({ text: ["continues ", { code: id }, how] });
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

function sweepEntry(sweep: Sweep, context: Context): Entry {
  const { likeness, example, members } = sweep;
  const { noun, review, edits } = context;
  const products = distinct(members.flatMap((member) => member.products));
  const profiles = distinct(members.flatMap((member) => member.profiles)).sort();
  const shared = mergeCauses(members.flatMap(({ causes }) => causes.filter(({ own }) => !own)));
  const isPresence = likeness === "presence";
  const where =
    example.products.length < products.length ? [" in ", ...productList(example.products, review)] : [];
  const shown = [{ text: ["example: ", { code: example.id }, ...where] }, ...builtChanges(example, context)];
  const odd = unlikeExample(sweep);
  const own = isPresence ? [] : example.causes.filter(({ own }) => own);
  return {
    label: LABELS[stateOf(example)],
    heading: [count(members.length, noun), ...summaryOf(sweep, shared)],
    scope: reachOf(products, review),
    details: [
      { text: [{ names: members.map(({ id }) => id), shown: isPresence ? 20 : undefined }] },
      ...(noun === "rule" ? [selectedBy({ profiles })] : []),
      ...(isPresence ? [] : shown),
      ...(odd.length > 0
        ? [{ text: ["unlike the example, by the number of changed lines: ", { names: odd }] }]
        : []),
      ...causeDetails([...own, ...shared], edits),
    ],
    members: members.map((member) => itemEntry(member, context)),
  };
}

function summaryOf({ likeness, example, members }: Sweep, causes: readonly Cause[]): Phrase {
  if (stateOf(example) !== "changed") return [];
  const shape = shapeOf(example);
  const isUniform = members.every((member) => shapeOf(member).length === shape.length);
  const what = `: ${shape.join(", ")}${isUniform ? "" : " (or some of these)"}`;
  return [
    what,
    ...(likeness === "shared cause" ? [", through ", ...nameOfCauses(causes)] : [LIKENESSES[likeness]]),
  ];
}
