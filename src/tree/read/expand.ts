import { posix } from "node:path";
import type { Fields } from "../../base/data.ts";
import { ContentError, error, formatLocation, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import {
  render,
  renderTraced,
  TemplateError,
  type Environment,
  type Template,
} from "../../syntax/jinja/index.ts";
import { globalsFor } from "../migrations/former-properties.ts";
import type { Reader } from "../reader.ts";
import { shortened, withExcerpt } from "./jinja-places.ts";
import { macroNotes } from "./macro-notes.ts";
import { throwMissingFile, type Expansion, type Place } from "./place.ts";
import { RenderWatcher } from "./suspicions.ts";

/** Renders a file with Jinja. It sees the context, the product's properties and the tree's macros. */
export function expand(reader: Reader, file: string, context: Fields = {}): Expansion {
  const template = readTemplate(reader, file) ?? throwMissingFile(file);
  const environment = environmentOf(reader, file, context);
  try {
    const watcher = new RenderWatcher(reader, file, context);
    const text = render(template, environment, context, watcher);
    let traced: ReturnType<typeof renderTraced> | undefined;
    const macroFiles = new Set<string>();
    const onMacroLookup = (name: string): void => {
      const macroFile = environment.macros.fileOf(name);
      if (macroFile !== undefined) macroFiles.add(macroFile);
    };
    const placeOf = (offset: number, length = 1): Place => {
      traced ??= renderTraced(template, { ...environment, onMacroLookup }, context);
      const origin = traced.originOf(Math.max(0, Math.min(offset, text.length - 1)));
      const location = withExcerpt(reader, origin);
      if (origin.literal) return { location: { ...location, length }, notes: [] };
      const maker = origin.macro ? `the macro "${origin.macro}"` : "this expression";
      return {
        location,
        notes: [`${maker} expands to:\n${linesAround(text, offset)}`, ...macroNotes(origin, macroFiles)],
      };
    };
    return { file, text, placeOf, warnings: (isOptional) => watcher.warnings(isOptional) };
  } catch (cause) {
    throw cause instanceof TemplateError
      ? new ContentError(explainTemplateError(reader, cause, context))
      : cause;
  }
}

function readTemplate(reader: Reader, file: string): Template | undefined {
  reader.reads.add(`file:${file}`);
  return reader.scope.tree.template(file);
}

function environmentOf(reader: Reader, rendered: string, context: Fields): Environment {
  const { tree } = reader.scope;
  const folder = tree.privateMacrosOf(rendered);
  const privateFolder = reader.list(folder).files.length > 0 ? folder : "";
  const sharesNames = reader.scope.product !== undefined && reader.product("oldRelease")?.macrosShareNames;
  // Any macro file may then set a name that this one reads.
  if (sharesNames)
    for (const { macros } of tree.layers)
      for (const name of reader.list(macros).files) reader.text(`${macros}/${name}`);
  return {
    sharesNames,
    macros: tree.macrosWith(privateFolder),
    global: globalsFor(reader, rendered, context),
    onMacroLookup: (name) => reader.reads.add(`macro:${name}${privateFolder && `@${privateFolder}`}`),
    readTemplate(path, from) {
      if (posix.isAbsolute(path)) return undefined;
      const candidates = [
        posix.join(posix.dirname(from), path),
        ...tree.layers.toReversed().map(({ root }) => posix.join(root, path)),
      ];
      for (const file of candidates) {
        const template = tree.layers.some(({ root }) => tree.files.contains(file, root))
          ? readTemplate(reader, file)
          : undefined;
        if (template) return template;
      }
      return undefined;
    },
  };
}

/** The error points at the outermost call, in the file being rendered. Its notes list the macro calls from there on. */
function explainTemplateError(reader: Reader, failure: TemplateError, context: Fields = {}): Diagnostic {
  const { at, calls, unknownName } = failure;
  const { tree, product } = reader.scope;
  // A macro that does not parse is one mistake, however many files call it.
  if (tree.macroSyntaxErrors.some((other) => formatLocation(other.at) === formatLocation(at)))
    return error("jinja", failure.message, withExcerpt(reader, at));
  const known = [...tree.macros.names(), ...Object.keys(product?.properties ?? {}), ...Object.keys(context)];
  const chain = calls.map(
    ({ macro }, index) => `in the macro "${macro}", at ${formatLocation(calls[index + 1] ?? at)}`,
  );
  return error("jinja", failure.message, withExcerpt(reader, calls[0] ?? at), [
    ...(unknownName ? didYouMean(unknownName, known) : []),
    ...(unknownName ? tree.macroSyntaxErrors.slice(0, 1) : []).map(
      (other) => `a mistake at ${formatLocation(other.at)} may hide its macro: ${other.message}`,
    ),
    ...shortened(chain),
  ]);
}

function linesAround(text: string, offset: number): string {
  const lines = text.split("\n");
  const at = text.slice(0, offset).split("\n").length - 1;
  const first = Math.max(0, at - 2);
  return lines
    .slice(first, at + 3)
    .map((line, index) => `${first + index === at ? ">" : " "} ${line.slice(0, 160)}`.trimEnd())
    .join("\n");
}
