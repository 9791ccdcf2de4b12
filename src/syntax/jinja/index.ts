export { type HostData, type HostFunction, pythonStr } from "./data.ts";
export { type Frame, type Position, TemplateError } from "./errors.ts";
export { MacroLibrary, type Signature } from "./library.ts";
export type { Context, Environment } from "./names.ts";
export { evaluate, type TextOrigin, render, renderTraced, type Trace } from "./render.ts";
export { Template } from "./template.ts";
