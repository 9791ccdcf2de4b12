/**
 * Jinja as ComplianceAsCode writes it: `{{{ expression }}}`, `{{% statement %}}` and `{{# comment #}}`, with
 * Python's values. A template is parsed once, compiled to closures, and then rendered for any product.
 *
 * - `syntax/` turns text into a syntax tree, and `compile/` turns that tree into closures.
 * - `python/` has Python's values, operators and methods. `builtins/` has Jinja's filters, tests and functions.
 * - `library.ts` holds the macro files, and `names.ts` decides what a name means in one render.
 * - `tags.ts` and `tag-code.ts` stand alone. They find tags for code that reads or edits a file without rendering
 *   it.
 */
export { type HostData, type HostFunction, pythonStr } from "./data.ts";
export { type Position, TemplateError } from "./errors.ts";
export { MacroLibrary, type Signature } from "./library.ts";
export type { Context, Environment } from "./names.ts";
export { evaluate, render, renderTraced, type Trace } from "./render.ts";
export { Template } from "./template.ts";
