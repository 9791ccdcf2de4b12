// The CI variable TARGETS lists the targets that compile. Sync writes it; GitLab reads it through the conditions here,
// and `pipeline child` through `idsIn`. Unset, it rules out no target. Empty, it rules out all.

export const TARGETS_VARIABLE = "TARGETS";

export const TARGETS_IS_SET = "$TARGETS != null";

const SEPARATOR = "[\\s,]";

export function idsIn(value: string): string[] {
  return [...new Set(value.split(new RegExp(SEPARATOR)))].filter((id) => id !== "");
}

/** A condition that holds if TARGETS is set, and lacks this id. */
export function leavesOut(id: string): string {
  return `${TARGETS_IS_SET} && $TARGETS !~ /(^|${SEPARATOR})${patternOf(id)}(${SEPARATOR}|$)/`;
}

/** A condition that holds unless TARGETS has an id besides these. GitLab's patterns cannot look ahead. */
export function namesNoneBut(ids: readonly string[]): string {
  const known = ids.length > 0 ? `|(${ids.map(patternOf).join("|")})(${SEPARATOR}|$)` : "";
  return `$TARGETS == null || $TARGETS == "" || $TARGETS =~ /^(${SEPARATOR}${known})*$/`;
}

/** The dot is the only character of an id that means something in a pattern. */
function patternOf(id: string): string {
  return id.replaceAll(".", "\\.");
}
