// Turns a review into the outline from which the terminal, Markdown and HTML views are all drawn.
import { count } from "../../../base/diagnostics/format.ts";
import { shellWord } from "../../../base/shell.ts";
import type { Review } from "../result.ts";
import type { Entry, Outline, Phrase, Section } from "./entry.ts";
import { findingEntries } from "./findings.ts";
import { distinct } from "./folding.ts";
import { itemEntries } from "./items.ts";
import { benchmarkEntries, failureEntries, productTally, wholeProductEntries } from "./products.ts";
import { profileEntries } from "./profiles.ts";
import { productList } from "./reach.ts";
import { mergeItems } from "./variants.ts";

export function outlineOf(review: Review): Outline {
  const changed = review.products.filter(({ state }) => state === "changed");
  const entriesOf = (noun: "rule" | "variable" | "group"): Entry[] =>
    itemEntries(
      mergeItems(changed, (product) => product[`${noun}s`]),
      noun,
      review,
    );
  const sections: Section[] = [
    { title: "Breaks", rank: "alarm", entries: findingEntries(review.breaks, review) },
    { title: "Losses", rank: "alarm", entries: findingEntries(review.losses, review) },
    { title: "Failed products", rank: "alarm", entries: failureEntries(review) },
    { title: "Added and removed products", entries: wholeProductEntries(review) },
    { title: "Rules", entries: entriesOf("rule") },
    { title: "Profiles", entries: profileEntries(changed, review) },
    { title: "Variables", entries: entriesOf("variable") },
    { title: "Groups", entries: entriesOf("group") },
    { title: "Benchmark", entries: benchmarkEntries(changed, review) },
    { title: "Tests to run", entries: testEntries(review) },
    {
      title: `Edits that change no data stream${review.narrowed ? " of these products" : ""}`,
      entries: idleEditEntries(review),
    },
    { title: "Products", entries: productTally(review) },
    { title: "Source edits", rank: "appendix", entries: sourceEntries(review) },
  ];
  return {
    title: `Review of ${shortened(review.base)} → ${shortened(review.head)}`,
    headline: headlineOf(review),
    sections: sections.filter(({ entries }) => entries.length > 0),
  };
}

function isHash(side: string): boolean {
  return /^(?:[\da-f]{40}|[\da-f]{64})$/.test(side);
}

function shortened(side: string): string {
  return isHash(side) ? side.slice(0, 10) : side;
}

function headlineOf({ breaks, losses, products, compared }: Review): string {
  const some = (amount: number, singular: string, plural?: string): string[] =>
    amount > 0 ? [count(amount, singular, plural)] : [];
  const inState = (wanted: string): Review["products"] => products.filter(({ state }) => state === wanted);
  const [changed, failed] = [inState("changed"), inState("failed").length];
  const accepted = breaks.filter(({ accepted }) => accepted !== undefined).length;
  const alarms = [
    ...some(breaks.length, "break").map((text) => (accepted > 0 ? `${text} (${accepted} accepted)` : text)),
    ...some(losses.length, "loss", "losses"),
    ...some(failed, "product failed", "products failed"),
  ];
  const rules = distinct(changed.flatMap(({ rules }) => rules.map(({ id }) => id))).length;
  const where =
    compared.length === 1 ? compared.join() : `${changed.length} of ${count(compared.length, "product")}`;
  const changes = [
    ...some(inState("added").length, "product added", "products added"),
    ...some(inState("removed").length, "product removed", "products removed"),
    ...(changed.length > 0
      ? [rules > 0 ? `${count(rules, "rule")} changed in ${where}` : `${where} changed`]
      : []),
  ];
  if (changes.length > 0) return `${alarms.join(", ") || "no break or loss"}; ${changes.join(", ")}`;
  const others = compared.length - failed;
  const calm = others > 0 ? [`no change in ${count(others, failed > 0 ? "other product" : "product")}`] : [];
  return [...alarms, ...calm].join(", ") || "no product was compared";
}

function testEntries(review: Review): Entry[] {
  const { tests } = review;
  if (tests.length === 0) return [];
  const products = distinct(tests.flatMap((test) => test.products));
  const reasons = distinct(tests.map((test) => test.reasons.join(", ")));
  return [
    {
      heading: testCommand(review, products),
      scope: [`${count(tests.length, "rule")} in `, ...productList(products, review, 6)],
      details: reasons.map((reason) => ({
        text: [
          `changed ${reason}: `,
          { names: tests.filter((test) => test.reasons.join(", ") === reason).map(({ rule }) => rule) },
        ],
      })),
      products,
    },
  ];
}

/** Scenarios run in the working tree, and `content test` takes one product or all. */
function testCommand({ base, head, narrowed }: Review, [first = "", ...others]: readonly string[]): Phrase {
  const product = ` --product ${shellWord(first)}`;
  // The review of a catalog has no revision to name.
  if (!isHash(base)) return [{ code: `content test${product} RULE...` }];
  return [
    ...(isHash(head) ? ["with ", { code: shortened(head) }, " checked out: "] : []),
    { code: `content test --changed ${shortened(base)}${narrowed ? product : ""}` },
    ...(narrowed && others.length > 0 ? [", and likewise for the others"] : []),
  ];
}

function idleEditEntries({ edits, products }: Review): Entry[] {
  const names = edits.filter(({ effective }) => !effective).map(({ file }) => file);
  if (names.length === 0) return [];
  const hasFailure = products.some(({ state }) => state === "failed");
  const details = hasFailure ? [{ text: ["They may bear on a product that failed."] }] : [];
  return [{ heading: [`${count(names.length, "file")}: `, { names }], details }];
}

function sourceEntries({ edits }: Review): Entry[] {
  return edits
    .filter(({ effective }) => effective)
    .map(({ file, state, lines }) => ({
      label: { text: state, tone: "plain" },
      heading: [{ code: file }],
      details: [{ text: [], diff: lines }],
      file,
      kinds: ["source"],
    }));
}
