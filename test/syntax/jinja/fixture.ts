import { MacroLibrary, render, Template, TemplateError } from "../../../src/syntax/jinja/index.ts";

/** An environment over inline macro files, includable files and globals. */
export function environment({ macros = {}, files = {}, globals = {} } = {}) {
  return {
    macros: new MacroLibrary(Object.entries(macros).map(([file, source]) => ({ file, source }))),
    global: (name) => (Object.hasOwn(globals, name) ? globals[name] : undefined),
    readTemplate: (path) => (Object.hasOwn(files, path) ? new Template(files[path], path) : undefined),
  };
}

export function text(source, tree = {}, context = {}) {
  return render(new Template(source, "rule.yml"), environment(tree), context);
}

export function failure(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
  throw new Error("expected a TemplateError");
}

export const place = ({ file, line, column }) => `${file}:${line}:${column}`;

export function complaint(source, tree = {}, context = {}) {
  const error = failure(() => text(source, tree, context));
  return `${place(error.at)} ${error.message}`;
}
