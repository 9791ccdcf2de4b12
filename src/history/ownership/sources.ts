import { posix } from "node:path";
import { foldersOfRule } from "../../model/content.ts";
import { filesBelow, stemOf } from "../../tree/files.ts";
import {
  allProducts,
  allRules,
  allVariables,
  checkFiles,
  propertyFiles,
  sourceFiles,
  templateFiles,
} from "../../tree/index.ts";
import { Reader } from "../../tree/reader.ts";
import { isMacroFile } from "../../tree/tree.ts";

/** A file that says what a rule reads. */
export interface OwnedFile {
  readonly path: string;
  readonly kind: "rule" | "variable" | "template" | "macro" | "check" | "property" | "product";
  /** The id of what the file belongs to. */
  readonly name: string;
}

/** Scenarios and policy prose are no part of what a rule checks or fixes. */
const SKIPPED_FOLDERS = ["tests", "policy"];

/** The files of all layers. */
export function ownedFiles(reader: Reader): OwnedFile[] {
  const owned = (kind: OwnedFile["kind"], name: string, paths: readonly string[]): OwnedFile[] =>
    paths.map((path) => ({ path, kind, name }));
  const inFolder = (dir: string): string[] => filesBelow(reader, dir, SKIPPED_FOLDERS);
  const macroFiles = sourceFiles(reader, { areas: ["macros"], scenarios: false }).filter(isMacroFile);

  const all = [
    ...allRules(reader).flatMap((rule) => owned("rule", rule.id, foldersOfRule(rule).flatMap(inFolder))),
    ...allVariables(reader).flatMap(({ id, file }) => owned("variable", id, [file])),
    ...templateFiles(reader).flatMap(({ id, file }) => owned("template", id, inFolder(posix.dirname(file)))),
    ...checkFiles(reader).flatMap(({ id, file }) => owned("check", id, [file])),
    ...macroFiles.flatMap((file) => owned("macro", stemOf(file), [file])),
    ...propertyFiles(reader).flatMap((file) => owned("property", stemOf(file), [file])),
    ...allProducts(reader).flatMap(({ id, parts }) =>
      owned(
        "product",
        id,
        parts.filter((part) => part.id === id).map(({ origin }) => origin.file),
      ),
    ),
  ];
  // Two benchmarks that each have a rule of one id share its folder in a higher layer.
  return [...new Map(all.map((file) => [file.path, file])).values()];
}
