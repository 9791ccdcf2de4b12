import { count, type Paint, printable } from "../diagnostics/format.ts";
import type { Finding, Verdict } from "./finding.ts";

/** Breaks come last, where a terminal still shows them. */
export function formatVerdict({ compatible, requiredBump, findings }: Verdict, paint: Paint): string[] {
  const breaks = findings.filter(({ breaking }) => breaking);
  const changes = findings.filter(({ breaking }) => !breaking);
  const line = ({ breaking, check, message, product }: Finding): string => {
    const label = breaking ? paint("red", `break[${check}]`) : paint("yellow", `change[${check}]`);
    return `${product ? `${product}: ` : ""}${label}: ${printable(message).replaceAll("\n", "\\n")}`;
  };
  const verdict = paint("bold", compatible ? "compatible" : "not compatible");
  const totals = `${count(breaks.length, "break")}, ${count(changes.length, "other change")}`;
  return [
    ...[...changes, ...breaks].map(line),
    `${verdict}: ${totals}; required version bump: ${requiredBump}`,
  ];
}
