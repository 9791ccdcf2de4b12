import { error, type Diagnostic } from "../base/diagnostics/diagnostic.ts";
import { firstWarnings, foldRepeats } from "../base/diagnostics/fold.ts";
import { count, formatDiagnostic, type Paint } from "../base/diagnostics/format.ts";

const STYLES = { red: 31, green: 32, yellow: 33, bold: 1, dim: 2 };

function painterFor(stream: NodeJS.WriteStream): Paint {
  const coloured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (style, text) => (coloured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Tells how to see every warning of a code. */
export type ListedBy = (code: string) => string;

export const LISTED_BY_JSON: ListedBy = () => "add --json";

/** Results go to stdout; progress, notices and diagnostics go to stderr. */
export class Terminal {
  readonly json: boolean;
  readonly quiet: boolean;
  readonly paint = painterFor(process.stdout);

  constructor({ json = false, quiet = false }: { json?: boolean; quiet?: boolean }) {
    this.json = json;
    this.quiet = quiet;
  }

  /** Prints the data with `--json`, and otherwise the lines. */
  result(data: unknown, lines: () => readonly string[]): void {
    const text = this.json ? JSON.stringify(data, undefined, 2) : lines().join("\n");
    if (text) process.stdout.write(`${text}\n`);
  }

  notice(text: string): void {
    if (!this.quiet) process.stderr.write(`${text}\n`);
  }

  /** A notice that `--quiet` does not silence. */
  caution(text: string): void {
    process.stderr.write(`${text}\n`);
  }

  failure(message: string, notes: readonly string[] = []): void {
    this.diagnostics([error("usage", message, undefined, notes)]);
  }

  /** Prints diagnostics with their repeats folded. With `listedBy`, a code with many warnings shows only a few. */
  diagnostics(diagnostics: readonly Diagnostic[], listedBy?: ListedBy): void {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const wanted = this.quiet ? errors : diagnostics;
    const folded = foldRepeats(wanted);
    const { shown, leftOut } = listedBy ? firstWarnings(folded) : { shown: folded, leftOut: [] };
    const paint = painterFor(process.stderr);
    for (const diagnostic of shown) process.stderr.write(`${formatDiagnostic(diagnostic, paint)}\n`);
    for (const [code, amount] of leftOut)
      this.notice(`${paint("yellow", `warning[${code}]`)}: ${amount} more; to list all: ${listedBy?.(code)}`);
    if (wanted.length > 1)
      this.notice(
        `${count(errors.length, "error")}, ${count(diagnostics.length - errors.length, "warning")}`,
      );
  }
}
