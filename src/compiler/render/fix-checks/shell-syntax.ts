import { formatLocation, warning, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { BashUnavailable } from "../../../syntax/shell/bash.ts";
import type { ShellFault } from "../../../syntax/shell/fault.ts";
import { errorAt, type Expansion } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";

/** The first mistake in a script. Without Bash there is none, and a warning says that nothing was checked. */
export async function shellFaultIn(reader: Reader, script: string): Promise<ShellFault | undefined> {
  try {
    return await reader.scope.tree.shell.faultIn(script);
  } catch (cause) {
    if (!(cause instanceof BashUnavailable)) throw cause;
    const message = `the syntax of shell scripts is not checked: ${cause.message}`;
    reader.report(warning("shell-unchecked", message, undefined, ["it needs bash 4.2 or later on the PATH"]));
    return undefined;
  }
}

/** `what` names the script in the message, such as "this fix". */
export async function shellSyntaxErrors(
  reader: Reader,
  source: Expansion,
  what: string,
): Promise<Diagnostic[]> {
  const fault = await shellFaultIn(reader, source.text);
  if (!fault) return [];
  const { message, offset, length, cause } = fault;
  const notes = cause
    ? [`at ${formatLocation(source.placeOf(cause.offset).location)}, ${cause.message}`]
    : [];
  return [
    errorAt(source.placeOf(offset, length), "shell-syntax", `Bash cannot parse ${what}: ${message}`, notes),
  ];
}
