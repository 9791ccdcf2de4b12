// Bash reads all of an `if` or a `( )` before it runs any of it. A script that changes how its later lines are read
// therefore works on its own, and fails inside one. `eval` reads a line at a time again.

const CHANGES_READING = /^[^#\n]*\bshopt\s+-\w*s.*\b(?:extglob|expand_aliases)\b/m;
const DELIMITER = "END_OF_NESTED_SCRIPT";
const OPENING = `IFS= read -r -d '' nested_script <<'${DELIMITER}' || true\n`;
const CLOSING = `\n${DELIMITER}\neval "$nested_script"`;

/** Commands that do inside another command what the script does on its own. For most scripts, the script itself. */
export function nestable(script: string): string {
  if (!script.includes("shopt") || !CHANGES_READING.test(script) || script.includes(OPENING)) return script;
  const lineEnd = script.endsWith("\n") ? "\n" : "";
  return OPENING + script.slice(0, script.length - lineEnd.length) + CLOSING + lineEnd;
}

/** The text as Bash reads it in the end, without what `nestable` has added. */
export function unnested(script: string): string {
  return script.replaceAll(OPENING, "").replaceAll(CLOSING, "");
}
