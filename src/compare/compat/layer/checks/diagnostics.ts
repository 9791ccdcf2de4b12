// The compiler is the judge of every name that it looks up, so these checks only pass on what it says.
import { type Diagnostic, formatLocation } from "../../../../base/diagnostics/diagnostic.ts";
import type { CheckFinding } from "../../check.ts";
import type { LayerCheck } from "../comparison.ts";

export const buildError: LayerCheck = {
  id: "build-error",
  purpose:
    "The layer does not build on the new tree, as when a rule, selector, profile, platform or OVAL definition that it names is gone.",
  run: ({ after }) =>
    after.diagnostics.filter(({ severity }) => severity === "error").map((found) => findingOf(found, true)),
};

export const buildWarning: LayerCheck = {
  id: "build-warning",
  purpose: "A file of the layer gets a new warning, such as for a name that was replaced. Never breaks.",
  run({ before, after }) {
    const keyOf = ({ code, location }: Diagnostic): string =>
      `${code} ${location && formatLocation(location)}`;
    const known = new Set(before.diagnostics.map(keyOf));
    return after.diagnostics
      .filter(
        ({ severity, location }) => severity === "warning" && location && after.stack.isOwn(location.file),
      )
      .filter((found) => !known.has(keyOf(found)))
      .map((found) => findingOf(found, false));
  },
};

/** The subject is the name that was not found, or else the file. */
function findingOf({ code, message, location }: Diagnostic, breaking: boolean): CheckFinding {
  const isAboutName = code.startsWith("unknown-") || code === "oval-reference";
  const name = isAboutName ? /"([^"]+)"/.exec(message)?.[1] : undefined;
  return {
    breaking,
    subject: name ?? location?.file ?? code,
    detail: code,
    message: location ? `${formatLocation(location)}: ${message}` : message,
  };
}
