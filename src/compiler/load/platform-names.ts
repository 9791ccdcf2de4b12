// The names in a `platform` header or an OVAL `<affected>` that mean no product, and what they were meant to be.
import { isSlipOf } from "../../base/diagnostics/slip.ts";
import type { ProductNames } from "../../model/content.ts";
import { covers, type NameMatching } from "./product-names.ts";

/** A name, or some run together, that does not cover what it seems to. */
export interface UnknownName {
  readonly name: string;
  /** The same wherever the name is written. */
  readonly message: string;
  /** A note that says what was probably meant, if anything is near. */
  readonly suggestion: readonly string[];
  /** A note that says what the file loses by it, if anything. */
  readonly consequence: readonly string[];
  /** The ids of the products that the list would cover if the name were right, and now does not. */
  readonly lost: readonly string[];
}

const MULTI = "multi_platform_";

/** Upstream's way to say that a file is for no product on purpose, as when it only hides the template's. */
export function isForNoneOnPurpose(names: readonly string[]): boolean {
  return names.some((name) => name.trim().toLowerCase() === "not applicable");
}

export function isForNoneByMistake(
  names: readonly string[],
  products: readonly ProductNames[],
  matching: NameMatching,
): boolean {
  return !isForNoneOnPurpose(names) && !products.some((product) => covers(product, names, matching));
}

export function unknownNames(
  names: readonly string[],
  products: readonly ProductNames[],
  matching: NameMatching,
): UnknownName[] {
  const written = new Set(names.map((name) => name.trim()));
  return [...written].flatMap((name): UnknownName[] => {
    const meant = name === "" || isForNoneOnPurpose([name]) ? undefined : verdictOn(name, products, matching);
    if (!meant) return [];
    const lost = products
      .filter((product) => covers(product, meant, matching) && !covers(product, names, matching))
      .map(({ id }) => id);
    const suggestion = meant.length > 0 ? [`did you mean "${meant.join(", ")}"?`] : [];
    const consequence = isForNoneByMistake(names, products, matching)
      ? ['so the file is for no product; if it is meant to be, write "Not Applicable"']
      : lost.length > 0
        ? [`so the file is not for ${lost.join(", ")}`]
        : [];
    return [{ name, message: `no product is called "${name}"`, suggestion, consequence, lost }];
  });
}

/** A tree has a few dozen distinct names in thousands of files. */
const verdicts = new WeakMap<readonly ProductNames[], Map<string, string[] | undefined>>();

/** Nothing, if the name is right. Otherwise the names that it was probably meant to be, if any. */
function verdictOn(
  name: string,
  products: readonly ProductNames[],
  matching: NameMatching,
): string[] | undefined {
  let known = verdicts.get(products);
  if (!known) verdicts.set(products, (known = new Map()));
  const key = `${matching} ${name}`;
  if (!known.has(key)) known.set(key, judge(name, products, matching));
  return known.get(key);
}

function judge(
  name: string,
  products: readonly ProductNames[],
  matching: NameMatching,
): string[] | undefined {
  const all = [
    ...new Set(
      products.flatMap(({ platformNames, multiPlatforms }) => [...platformNames, ...multiPlatforms]),
    ),
  ];
  if (all.includes(name)) return undefined;
  const parts = namesWithin(name, all);
  const isCovered = (product: ProductNames): boolean => covers(product, [name], matching);
  // "multi_platform_a B Linux" covers the first, and still lacks its comma.
  if (products.some(isCovered))
    return products.every((product) => isCovered(product) || !covers(product, parts, matching))
      ? undefined
      : parts;

  const byId = products.find(({ id }) => id === name.toLowerCase())?.platformNames[0];
  const whole = byId ?? all.find((other) => squeezed(other) === squeezed(name));
  if (whole !== undefined) return [whole];
  if (parts.length > 0) return parts;
  const near = all.find((other) => isMisspelling(name, other)) ?? familyNamed(name, products);
  return near === undefined ? [] : [near];
}

/** The known names that stand in a text as whole words, in the text's order. A longer one wins over a part of it. */
function namesWithin(text: string, known: readonly string[]): string[] {
  const found = new Map<number, string>();
  for (const name of known.toSorted((a, b) => b.length - a.length)) {
    const at = text.indexOf(name);
    const end = at + name.length;
    // With a release after it, it is the name of another product.
    if (at < 0 || /\w/.test(text.charAt(at - 1)) || /^(\w|[ .]\d)/.test(text.slice(end))) continue;
    found.set(at, name);
    text = text.slice(0, at) + " ".repeat(name.length) + text.slice(end);
  }
  return [...found].sort(([a], [b]) => a - b).map(([, name]) => name);
}

function squeezed(name: string): string {
  return name.toLowerCase().replace(/[\s_"'-]/g, "");
}

/** Another release, or another family with a similar name, is a product that the tree lacks and no misspelling. */
function isMisspelling(name: string, known: string): boolean {
  const [written, right] = [squeezed(name), squeezed(known)];
  if (known.startsWith(MULTI)) {
    const [prefix, family] = [squeezed(MULTI), squeezed(known.slice(MULTI.length))];
    if (written.startsWith(prefix)) return isSlipOf(written.slice(prefix.length).replace(/\d+$/, ""), family);
    return written.endsWith(family) && isSlipOf(written.slice(0, -family.length), prefix);
  }
  const releaseOf = (text: string): string => text.replace(/\D/g, "");
  return releaseOf(written) === releaseOf(right) && isSlipOf(written, right);
}

/** The `multi_platform_` name for what is written as a bare family: "all", "acme" or "Acme Linux". */
function familyNamed(name: string, products: readonly ProductNames[]): string | undefined {
  const written = squeezed(name);
  const multi = products
    .flatMap(({ multiPlatforms }) => multiPlatforms)
    .find((each) => each === MULTI + written);
  const member = products.find(({ platformNames }) =>
    platformNames.some((own) => squeezed(own).replace(/[\d.]+$/, "") === written),
  );
  return multi ?? member?.multiPlatforms.at(-1);
}
