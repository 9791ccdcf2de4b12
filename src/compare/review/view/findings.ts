// The entries for breaks and losses.
import { count } from "../../../base/diagnostics/format.ts";
import { isOpenBreak } from "../../compat/finding.ts";
import type { Review, ReviewFinding } from "../result.ts";
import type { Detail, Entry, Phrase } from "./entry.ts";
import { distinct, FOLD_FROM, groupBy, type Several } from "./folding.ts";
import { productList, reachOf } from "./reach.ts";

/** More than in other lists, because these ids are what the reviewer came for. */
const IDS_SHOWN = 20;
const PRODUCTS_SHOWN = 40;

/** In the order given. Many findings of one kind are folded, at the place of the first. */
export function findingEntries(findings: readonly ReviewFinding[], review: Review): Entry[] {
  const places = new Map(findings.map((finding, at) => [finding, at]));
  const kindOf = (finding: ReviewFinding): string =>
    JSON.stringify([finding.check, finding.kind, finding.detail, finding.accepted]);
  return groupBy(findings, kindOf)
    .flatMap((same): [ReviewFinding, Entry][] => {
      const entries: [ReviewFinding, Entry][] = leavesProfile(same[0])
        ? groupBy(same, ({ rules = [] }) => rules.join()).map((all) => [all[0], departure(all, review)])
        : same.map((finding) => [finding, single(finding, review)]);
      if (entries.length < FOLD_FROM) return entries;
      const members = entries.map(([, entry]) => entry);
      return [[same[0], folded(same, members, review)]];
    })
    .sort(([a], [b]) => (places.get(a) ?? 0) - (places.get(b) ?? 0))
    .map(([, entry]) => entry);
}

function leavesProfile({ check, detail, rules }: ReviewFinding): boolean {
  return check === "selection-changed" && detail === "no longer runs" && rules !== undefined;
}

function single(finding: ReviewFinding, review: Review): Entry {
  return { ...common([finding], review), heading: sentence(finding.message), details: reason(finding) };
}

/** The same rules leave one profile or several. */
function departure(findings: Several<ReviewFinding>, review: Review): Entry {
  const { rules = [] } = findings[0];
  const profiles = distinct(findings.map(({ subject }) => subject));
  const byProducts = groupBy(findings, ({ products }) => products.join());
  const places = byProducts.map((same): Detail => ({
    text: [{ names: same.map(({ subject }) => subject) }, " in ", ...productList(same[0].products, review)],
    series: { one: "list of profiles", many: "lists of profiles" },
  }));
  return {
    ...common(findings, review),
    heading: [
      ...(rules.length === 1 ? [{ names: rules }, " leaves "] : [`${count(rules.length, "rule")} leave `]),
      profiles.length === 1 ? "the profile " : `${count(profiles.length, "profile")}: `,
      { names: profiles },
    ],
    details: [
      ...(rules.length === 1 ? [] : [{ text: [{ names: rules, shown: IDS_SHOWN }] }]),
      ...(places.length > 1 ? places : []),
      ...reason(findings[0]),
    ],
  };
}

function folded(findings: Several<ReviewFinding>, members: readonly Entry[], review: Review): Entry {
  const [first] = findings;
  const subjects = distinct(findings.map(({ subject }) => subject));
  const ids = (names: readonly string[]): Detail => ({ text: [{ names, shown: IDS_SHOWN }] });
  const entry = { ...common(findings, review), members };
  if (leavesProfile(first)) {
    const rules = distinct(findings.flatMap(({ rules = [] }) => rules));
    const heading = [
      `${count(rules.length, "rule")} leave one or more of ${count(subjects.length, "profile")}: `,
      { names: subjects },
    ];
    return { ...entry, heading, details: [ids(rules), ...reason(first)] };
  }
  return {
    ...entry,
    heading: [
      `${count(subjects.length, first.kind ?? "id")}${first.detail ? ` (${first.detail})` : ""}, such as: `,
      ...sentence(first.message),
    ],
    details: [ids(subjects), ...reason(first)],
  };
}

function common(findings: Several<ReviewFinding>, review: Review): Omit<Entry, "heading" | "details"> {
  const { breaking, check } = findings[0];
  const products = distinct(findings.flatMap(({ products }) => products));
  const isOpen = isOpenBreak(findings[0]);
  return {
    // To accept a break, its author needs the id of the check.
    label: {
      text: `${isOpen ? "break" : breaking ? "accepted" : "loss"}[${check}]`,
      tone: isOpen ? "bad" : "warning",
    },
    scope: reachOf(products, review, PRODUCTS_SHOWN),
    products,
    profiles: distinct(findings.flatMap((finding) => profilesOf(finding, review))),
    kinds: [breaking ? "break" : "loss"],
  };
}

/** For each review, the profiles that select a changed rule, by `PRODUCT RULE`. */
const selectors = new WeakMap<Review, ReadonlyMap<string, readonly string[]>>();

function profilesOf({ kind, subject, rules = [], products }: ReviewFinding, review: Review): string[] {
  if (kind === "profile") return [subject];
  const known =
    selectors.get(review) ??
    new Map(
      review.products.flatMap(({ id, rules }) => rules.map((rule) => [`${id} ${rule.id}`, rule.profiles])),
    );
  selectors.set(review, known);
  return products.flatMap((product) => rules.flatMap((rule) => known.get(`${product} ${rule}`) ?? []));
}

function reason({ accepted }: ReviewFinding): Detail[] {
  return accepted === undefined ? [] : [{ text: [`reason: ${accepted}`] }];
}

/** A message, in which each quoted id becomes code. */
function sentence(message: string): Phrase {
  const parts = message.split(/(?<=^| )"([\w.-]+)"(?=$|[ ,;:.])/);
  return parts.map((part, at) => (at % 2 === 1 ? { code: part } : part));
}
