import { type Diagnostic, error } from "../base/diagnostics/diagnostic.ts";
import { count, formatDiagnostic, type Paint } from "../base/diagnostics/format.ts";

const STYLES = { red: 31, green: 32, yellow: 33, bold: 1, dim: 2 };

function painterFor(stream: NodeJS.WriteStream): Paint {
  const coloured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (style, text) => (coloured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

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

  failure(message: string, notes: readonly string[] = []): void {
    this.diagnostics([error("usage", message, undefined, notes)]);
  }

  diagnostics(diagnostics: readonly Diagnostic[]): void {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const shown = this.quiet ? errors : diagnostics;
    const paint = painterFor(process.stderr);
    for (const diagnostic of shown) process.stderr.write(`${formatDiagnostic(diagnostic, paint)}\n`);
    if (shown.length > 1)
      this.notice(
        `${count(errors.length, "error")}, ${count(diagnostics.length - errors.length, "warning")}`,
      );
  }
}
