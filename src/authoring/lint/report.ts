import { pathToFileURL } from "node:url";
import { formatLocation, type Diagnostic, type Location } from "../../base/diagnostics/diagnostic.ts";
import { fingerprintOf } from "./baseline.ts";
import type { LintFinding } from "./check.ts";
import { PRODUCT_CHECKS, TREE_CHECKS } from "./checks.ts";
import { productCondition } from "./checks/product-names.ts";

const PLACES_SHOWN = 5;

/**
 * For reading: the findings of a group become one, which lists the first few other places. For an id in `inFull`, it
 * lists them all. The groups of conditions come last, and the largest of them first.
 */
export function grouped(findings: readonly LintFinding[], inFull: readonly string[] = []): Diagnostic[] {
  const groups = new Map<string | LintFinding, { first: LintFinding; places: string[] }>();
  for (const finding of findings) {
    const key = finding.group === undefined ? finding : `${finding.code} ${finding.group}`;
    const group = groups.get(key);
    if (!group) groups.set(key, { first: finding, places: [] });
    else if (finding.location) group.places.push(formatLocation(finding.location));
  }
  const all = [...groups.values()];
  const conditions = all.filter(({ first }) => first.code === productCondition.id);
  const others = all.filter(({ first }) => first.code !== productCondition.id);
  conditions.sort((a, b) => b.places.length - a.places.length);
  return [...others, ...conditions].map(({ first, places }) => {
    const shown = inFull.includes(first.code) ? places : places.slice(0, PLACES_SHOWN);
    const rest = places.length - shown.length;
    const lines = [...shown, ...(rest > 0 ? [`and ${rest} more, which --select ${first.code} lists`] : [])];
    return places.length > 0 ? { ...first, notes: [...first.notes, `also at:\n${lines.join("\n")}`] } : first;
  });
}

/** A SARIF 2.1.0 log. Paths in it are relative to the tree's root. */
export function sarifOf(findings: readonly LintFinding[], root: string, version: string | undefined): object {
  const purposes = new Map([...TREE_CHECKS, ...PRODUCT_CHECKS].map(({ id, purpose }) => [id, purpose]));
  const ids = [...new Set([...purposes.keys(), ...findings.map(({ code }) => code)])];
  const rules = ids.map((id) => ({
    id,
    shortDescription: { text: purposes.get(id) ?? "A build reports this too." },
  }));
  const seen = new Map<string, number>();
  const results = findings.map((finding) => {
    const fingerprint = fingerprintOf(finding);
    const occurrence = (seen.get(fingerprint) ?? 0) + 1;
    seen.set(fingerprint, occurrence);
    return {
      ruleId: finding.code,
      ruleIndex: ids.indexOf(finding.code),
      level: finding.severity,
      message: { text: asPlainText([finding.message, ...finding.notes].join("\n")) },
      locations: finding.location ? [{ physicalLocation: physicalLocation(finding.location) }] : [],
      partialFingerprints: { "content/v1": `${fingerprint}:${occurrence}` },
    };
  });
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "content", version, rules } },
        originalUriBaseIds: { ROOT: { uri: pathToFileURL(`${root}/`).href } },
        columnKind: "utf16CodeUnits",
        results,
      },
    ],
  };
}

/** In a SARIF message, braces hold placeholders and "[text](target)" is a link. */
function asPlainText(text: string): string {
  return text.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]");
}

function physicalLocation({ file, line, column, length = 1, excerpt }: Location): object {
  const end = Math.min(column + length, (excerpt?.length ?? Infinity) + 1);
  return {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "ROOT" },
    region: { startLine: line, startColumn: column, endColumn: Math.max(end, column) },
  };
}
