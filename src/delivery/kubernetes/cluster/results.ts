/** Reads what scans found, from ARF reports or XCCDF result files. */
import { type Diagnostic, UsageError, warning } from "../../../base/diagnostics/diagnostic.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import {
  childrenOf,
  descendantsOf,
  readBytes,
  requiredAttribute,
  withLocation,
} from "../../../compare/stream/document.ts";
import { decodeXml } from "../../../compare/stream/encoding.ts";
import { shortId } from "../../../model/ids.ts";
import { type DocumentElement, parseDocument } from "../../../syntax/xml/document.ts";
import { textOf, XmlError } from "../../../syntax/xml/fragment.ts";
import { localName } from "../../../syntax/xml/nodes.ts";

/** `undecided` stands for the results that say nothing of the setting, such as `error`. */
export type Outcome = "fail" | "undecided" | "pass" | "notapplicable";

/** Of several results for one rule, the first in this order counts: one node that fails needs the fix. */
const PRECEDENCE: readonly Outcome[] = ["fail", "undecided", "pass", "notapplicable"];

/** XCCDF's results. A scan that did not select a rule says nothing of it. */
const OUTCOMES = new Map<string, Outcome | undefined>([
  ["fail", "fail"],
  ["pass", "pass"],
  ["fixed", "pass"],
  ["notapplicable", "notapplicable"],
  ["error", "undecided"],
  ["unknown", "undecided"],
  ["notchecked", "undecided"],
  ["informational", "undecided"],
  ["notselected", undefined],
]);

export function decisiveOutcome(outcomes: readonly (Outcome | undefined)[]): Outcome | undefined {
  return PRECEDENCE.find((outcome) => outcomes.includes(outcome));
}

/** The outcome of each rule that the files judge, by its current id. `known` has the ids of the product's rules. */
export function readResults(
  files: readonly string[],
  { sources: { product, renames } }: Resolution,
  known: ReadonlySet<string>,
): { outcomes: Map<string, Outcome>; warnings: Diagnostic[] } {
  const outcomes = new Map<string, Outcome>();
  const warnings: Diagnostic[] = [];
  for (const file of files) {
    const { benchmarks, results } = readFile(file);
    const ofProduct = results.flatMap(({ rule, outcome }) =>
      (known.has(rule) ? [rule] : (renames?.rules(rule) ?? []))
        .filter((id) => known.has(id))
        .map((id) => ({ id, outcome })),
    );
    if (ofProduct.length === 0)
      throw new UsageError(`--results: ${file} has no result for any rule of "${product.id}"`);
    const other = benchmarks.find((id) => id !== product.benchmarkId);
    if (other !== undefined) {
      const message = `${file} is a scan with the benchmark ${other}, and "${product.id}" has ${product.benchmarkId}`;
      warnings.push(warning("kubernetes-results", message, undefined, ["its results are used all the same"]));
    }
    if (ofProduct.every(({ outcome }) => outcome === "notapplicable")) {
      const message = `no rule applies to what ${file} is a scan of, so it may not be of this cluster`;
      warnings.push(warning("kubernetes-results", message));
    }
    for (const { id, outcome } of ofProduct)
      outcomes.set(id, decisiveOutcome([outcomes.get(id), outcome]) ?? outcome);
  }
  return { outcomes, warnings };
}

interface RuleResult {
  readonly rule: string;
  readonly outcome: Outcome;
}

function readFile(file: string): { benchmarks: string[]; results: RuleResult[] } {
  const bytes = readBytes(file);
  if (String.fromCharCode(...bytes.subarray(0, 3)) === "BZh")
    throw new UsageError(`--results: ${file} is compressed: unpack it with bunzip2`);
  const { text } = decodeXml(bytes, file);
  return withLocation(file, text, () => {
    const root = parseDocument(text);
    const scans = localName(root) === "TestResult" ? [root] : descendantsOf(root, "TestResult");
    if (scans.length === 0)
      throw new XmlError("expected the results of a scan, but there is no <TestResult>", root.offset);
    const benchmarks = scans.flatMap((scan) => childrenOf(scan, "benchmark"));
    return {
      benchmarks: benchmarks.flatMap(({ attributes: { id } }) => (id ? shortId("benchmark", id) : [])),
      results: scans.flatMap((scan) => childrenOf(scan, "rule-result")).flatMap(resultOf),
    };
  });
}

function resultOf(element: DocumentElement): RuleResult[] {
  const [result] = childrenOf(element, "result");
  const word = result ? textOf(result).trim() : "";
  if (!OUTCOMES.has(word)) throw new XmlError(`"${word}" is not an XCCDF result`, (result ?? element).offset);
  const outcome = OUTCOMES.get(word);
  return outcome ? [{ rule: shortId("rule", requiredAttribute(element, "idref")), outcome }] : [];
}
