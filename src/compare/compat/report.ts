import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import { append } from "../../base/multimap.ts";
import { quoted } from "./check.ts";
import type { CompatFinding, Verdict } from "./finding.ts";

type Line = Omit<CompatFinding, "subject">;

/** With more findings than this that need only a patch, they are counted and not listed. */
const MAX_LISTED_EDITS = 20;
const NAMED_SUBJECTS = 3;

/** A line for each finding, in the verdict's order, and then the totals. `failed` are the products that do not build. */
export function formatVerdict(
  { compatible, requiredBump, findings, failed = [] }: Verdict & { readonly failed?: readonly string[] },
  paint: Paint,
): string[] {
  const line = ({ breaking, accepted, check, message, product }: Line): string => {
    const kind = accepted !== undefined ? "accepted" : breaking ? "break" : "change";
    const label = paint(kind === "break" ? "red" : "yellow", `${kind}[${check}]`);
    const text = accepted === undefined ? message : `${message} (${accepted})`;
    return `${product ? `${product}: ` : ""}${label}: ${printable(text).replaceAll("\n", "\\n")}`;
  };
  const edits = findings.filter(isEdit);
  const listed =
    edits.length > MAX_LISTED_EDITS
      ? [...findings.filter((found) => !isEdit(found)), ...counted(edits)]
      : findings;

  const breaks = findings.filter(({ breaking }) => breaking);
  const waived = breaks.filter(({ accepted }) => accepted !== undefined).length;
  const totals = `${count(breaks.length, "break")}${waived > 0 ? ` (${waived} accepted)` : ""}, ${count(findings.length - breaks.length, "other change")}`;
  const summary =
    failed.length > 0
      ? `${paint("bold", "incomplete")}: ${quoted(failed)} could not be built; the other products have ${totals}`
      : `${paint("bold", compatible ? "compatible" : "not compatible")}: ${totals}; required version bump: ${requiredBump}`;
  return [...listed.map(line), summary];
}

function isEdit({ breaking, bump }: CompatFinding): boolean {
  return !breaking && bump === "patch";
}

/** One line for each check and detail, over all products. */
function counted(findings: readonly CompatFinding[]): Line[] {
  const groups = new Map<string, CompatFinding[]>();
  for (const finding of findings) append(groups, `${finding.check} ${finding.detail}`, finding);
  return [...groups.values()].flatMap((group): Line[] => {
    const [first] = group;
    if (!first || group.length === 1) return group;
    const { check, detail, kind = "item" } = first;
    const subjects = [...new Set(group.map(({ subject }) => subject))];
    const rest = subjects.length > NAMED_SUBJECTS ? ", ... (--json lists all)" : "";
    const names = subjects.slice(0, NAMED_SUBJECTS).join(", ");
    return [
      { breaking: false, check, message: `${detail} in ${count(subjects.length, kind)}: ${names}${rest}` },
    ];
  });
}
