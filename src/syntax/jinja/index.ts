/**
 * Jinja as ComplianceAsCode writes it: `{{{ expression }}}`, `{{% statement %}}` and `{{# comment #}}`, with
 * Python's values. A template is parsed once, compiled to closures, and then rendered for any product.
 *
 * - `syntax/` turns text into a syntax tree, and `compile/` turns that tree into closures.
 * - `python/` has Python's values, operators and methods. `builtins/` has Jinja's filters, tests and functions.
 * - `library.ts` holds the macro files, and `names.ts` decides what a name means in one render.
 * - `watch/` finds what renders without an error and is probably a mistake, such as printing an undefined name.
 * - `tags.ts` and `tag-code.ts` stand alone. They find tags for code that reads or edits a file without rendering
 *   it.
 */
export { pythonStr, type HostData, type HostFunction } from "./data.ts";
export { TemplateError, type CallFrame, type Position } from "./errors.ts";
export { MacroLibrary, type Signature } from "./library.ts";
export type { Context, Environment } from "./names.ts";
export { type CallShape, type References, referencesIn } from "./references.ts";
export { evaluate, render, renderTraced, type Trace } from "./render.ts";
export { outline } from "./syntax/outline.ts";
export { Template } from "./template.ts";
export type { TextOrigin } from "./trace.ts";
export { showsTag, wholeTagsIn } from "./watch/stray-tags.ts";
export type { Suspicion, UnknownName, Watcher } from "./watch/watch.ts";
