import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import type { CompatFinding, Verdict } from "./finding.ts";

/** Breaks come last, where a terminal still shows them. */
export function formatVerdict({ compatible, requiredBump, findings }: Verdict, paint: Paint): string[] {
  const breaks = findings.filter(({ breaking }) => breaking);
  const changes = findings.filter(({ breaking }) => !breaking);
  const line = ({ breaking, accepted, check, message, product }: CompatFinding): string => {
    const kind = accepted !== undefined ? "accepted" : breaking ? "break" : "change";
    const label = paint(kind === "break" ? "red" : "yellow", `${kind}[${check}]`);
    const text = accepted === undefined ? message : `${message} (${accepted})`;
    return `${product ? `${product}: ` : ""}${label}: ${printable(text).replaceAll("\n", "\\n")}`;
  };
  const verdict = paint("bold", compatible ? "compatible" : "not compatible");
  const waived = breaks.filter(({ accepted }) => accepted !== undefined).length;
  const totals = `${count(breaks.length, "break")}${waived > 0 ? ` (${waived} accepted)` : ""}, ${count(changes.length, "other change")}`;
  return [
    ...[...changes, ...breaks].map(line),
    `${verdict}: ${totals}; required version bump: ${requiredBump}`,
  ];
}
