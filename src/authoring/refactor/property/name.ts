/** A new property is seen by every file, so its name must mean nothing yet to any of them, or to the build. */
import { posix } from "node:path";
import { ContentError, error, locationIn, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { productFunctions } from "../../../compiler/load/product-names.ts";
import type { Product } from "../../../model/content.ts";
import { productSchema } from "../../../model/schema/tree.ts";
import { BUILDER_SETTINGS } from "../../../model/upstream/releases.ts";
import { GLOBALS } from "../../../syntax/jinja/builtins/globals.ts";
import { namesBound, namesRead } from "../../../syntax/jinja/tag-code.ts";
import { tagsIn } from "../../../syntax/jinja/tags.ts";
import { filesIn, pathIn, textToSearch } from "../../../tree/files.ts";
import { propertyFiles } from "../../../tree/index.ts";
import { readMigrations } from "../../../tree/migrations/declared.ts";
import type { Reader } from "../../../tree/reader.ts";
import { CONTEXT_NAMES, TARGET_PROPERTY } from "./conditions.ts";
import { type JinjaFile, jinjaFilesAmong, withLoadedFiles } from "./jinja-files.ts";

/** Words of Jinja's grammar, names that it binds by itself, and keys that YAML does not read as text. */
const RESERVED = new Set(
  [
    "and or not in is if else elif true false none",
    "loop self super caller varargs kwargs cycler joiner lipsum",
    "yes no on off null",
  ].flatMap((words) => words.split(" ")),
);
/** Optional keys of a product that the build reads, beside those of its schema. */
const BUILD_KEYS = [TARGET_PROPERTY, "derivatives", "cce_pool", "families"];
const ADVICE = ["choose another name"];

export function requireValidName(name: string): void {
  if (!/^[a-z][a-z0-9_]*$/.test(name)) {
    throw new UsageError(`"${name}" cannot name a property`, [
      "use small letters, digits and underscores, as in has_usr_etc; names in capitals are template parameters",
    ]);
  }
  if (RESERVED.has(name) || GLOBALS.has(name))
    throw new UsageError(`"${name}" has a meaning of its own in Jinja or YAML`, ADVICE);
}

/** `rendered` holds the files that see the product's properties. */
export function requireUnusedName(
  reader: Reader,
  name: string,
  products: readonly Product[],
  rendered: readonly JinjaFile[],
): void {
  const meaning = meaningOf(reader, name, products);
  if (meaning) throw new UsageError(`"${name}" is already ${meaning}`, ADVICE);

  const refuse = ({ file, text }: JinjaFile, offset: number, message: string): never => {
    throw new ContentError(error("refused", message, locationIn(file, text, offset, name.length), ADVICE));
  };
  const sources = withLoadedFiles(reader, [...rendered, ...jinjaFilesAmong(reader, propertyFiles(reader))]);
  for (const source of sources.filter(({ text }) => text.includes(name))) {
    for (const tag of tagsIn(source.text)) {
      if (namesBound([tag]).has(name) || namesRead(tag).some((use) => use.name === name)) {
        const offset = tag.codeStart + tag.code.search(new RegExp(`\\b${name}\\b`));
        refuse(source, offset, `Jinja already uses the name "${name}" here`);
      }
    }
  }
  for (const source of builderFiles(reader)) {
    const offset = source.text.search(new RegExp(`(?<=(?:\\[|\\.get\\()["'])${name}["']|^${name}:`, "m"));
    if (offset >= 0) refuse(source, offset, `the tree's own builder may read a property "${name}" here`);
  }
}

function meaningOf(reader: Reader, name: string, products: readonly Product[]): string | undefined {
  const holder = products.find(({ properties }) => Object.hasOwn(properties, name));
  if (holder) return `a property of ${holder.id}`;
  const macroFile = reader.scope.tree.macros.fileOf(name);
  if (macroFile) return `a macro in ${macroFile}`;
  if (Object.hasOwn(productFunctions(products).byName, name)) return "a function that templates can call";
  if (CONTEXT_NAMES.test(name)) return "among the names that the build passes to the files it renders";
  if (Object.hasOwn(productSchema.entries, name) || BUILD_KEYS.includes(name)) return "a key of product.yml";
  const isMigrated = readMigrations(reader).some(
    ({ kind, from, to }) => kind === "property" && [from, to].some((path) => path?.split(".")[0] === name),
  );
  return isMigrated ? "a property in a migration" : undefined;
}

/** Upstream's builder keeps its own settings in one mapping with the properties. */
function builderFiles(reader: Reader): JinjaFile[] {
  return reader.layers
    .flatMap(({ root, constants }) => {
      if (!constants) return [];
      const code = filesIn(reader, posix.dirname(constants), (file) => file.endsWith(".py"));
      return [pathIn(root, BUILDER_SETTINGS), ...code];
    })
    .map((file) => ({ file, text: textToSearch(reader, file) }));
}
