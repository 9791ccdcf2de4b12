// Reads DISA's XCCDF documents among a tree's references: a STIG, an SRG, or the SCAP content for a STIG.
import { ContentError, error, locationIn, startOf } from "../../base/diagnostics/diagnostic.ts";
import {
  elementsOf,
  parseFragment,
  textOf,
  XmlError,
  type ParsedElement,
} from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { throwMissingFile } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";

/** The id of the profile that implements a product's STIG. */
export const STIG_PROFILE = "stig";

export interface DisaDocument {
  readonly title: string;
  /** Such as "V2R9". */
  readonly release?: string;
  readonly requirements: readonly Requirement[];
}

/** One rule of DISA's. All its texts are plain. */
export interface Requirement {
  /** The STIG id or SRG id, by which the tree's rules refer to it. */
  readonly id: string;
  /** Such as "V-257777". */
  readonly vulnerabilityId: string;
  /** Such as "SV-257777r1155676_rule". */
  readonly ruleId: string;
  /** The SRG requirement that it derives from. */
  readonly srgId: string;
  readonly ccis: readonly string[];
  readonly severity: string;
  readonly title: string;
  readonly discussion: string;
  readonly check: string;
  readonly fix: string;
}

export const disaDocumentUnit = defineUnit("disa-document", (reader, file: string): DisaDocument => {
  const benchmark = readBenchmark(reader, file);
  const release = /Release: (\d+)/.exec(elementsOf(benchmark.children, "plain-text").map(textOf).join("\n"));
  return {
    title: childText(benchmark, "title"),
    release: release ? `V${childText(benchmark, "version")}R${release[1]}` : undefined,
    requirements: rulesOf(benchmark).map(requirementOf),
  };
});

/** The STIG ids for which DISA's SCAP content has a check. */
export const automatedIdsUnit = defineUnit("disa-automated", (reader, file: string): string[] =>
  rulesOf(readBenchmark(reader, file))
    .filter(({ rule }) => checksOf(rule).some((check) => elementsOf(check.children).length > 0))
    .map(({ rule }) => childText(rule, "version")),
);

interface GroupedRule {
  readonly group: ParsedElement;
  readonly rule: ParsedElement;
}

/** The files have megabytes, so they go through the parser of fragments, which is the faster of the two. */
function readBenchmark(reader: Reader, file: string): ParsedElement {
  const text = reader.text(file) ?? throwMissingFile(file);
  try {
    const [benchmark] = elementsOf(parseFragment(text)).flatMap(benchmarksIn);
    if (benchmark) return benchmark;
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    // DISA writes a whole file in a few lines, which are too long to show.
    const { line, column } = locationIn(file, text, cause.offset);
    throw new ContentError(error("invalid-xml", cause.message, { file, line, column }));
  }
  throw new ContentError(error("invalid-xml", "this file holds no XCCDF benchmark", startOf(file)));
}

/** A benchmark is the root of a file, or a component of a data stream. */
function benchmarksIn(element: ParsedElement): ParsedElement[] {
  if (localName(element) === "Benchmark") return [element];
  return elementsOf(element.children, "component").flatMap(({ children }) =>
    elementsOf(children, "Benchmark"),
  );
}

function rulesOf(group: ParsedElement): GroupedRule[] {
  return [
    ...elementsOf(group.children, "Rule").map((rule) => ({ group, rule })),
    ...elementsOf(group.children, "Group").flatMap(rulesOf),
  ];
}

function checksOf({ children }: ParsedElement): ParsedElement[] {
  return [...elementsOf(children, "check"), ...elementsOf(children, "complex-check")];
}

function requirementOf({ group, rule }: GroupedRule): Requirement {
  // The description is escaped XML of DISA's own, which is not always well-formed.
  const description = childText(rule, "description");
  const [check] = checksOf(rule);
  return {
    id: childText(rule, "version"),
    vulnerabilityId: group.attributes.id ?? "",
    ruleId: rule.attributes.id ?? "",
    srgId: childText(group, "title"),
    ccis: elementsOf(rule.children, "ident")
      .map(textOf)
      .filter((id) => id.startsWith("CCI-")),
    severity: rule.attributes.severity ?? "unknown",
    title: childText(rule, "title"),
    discussion: /<VulnDiscussion>([^]*)<\/VulnDiscussion>/.exec(description)?.[1]?.trim() ?? description,
    check: check ? childText(check, "check-content") : "",
    fix: childText(rule, "fixtext"),
  };
}

function childText({ children }: ParsedElement, name: string): string {
  const [child] = elementsOf(children, name);
  return child ? textOf(child).trim() : "";
}
