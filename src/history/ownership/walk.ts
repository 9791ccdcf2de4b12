import { posix } from "node:path";
import { type FileSource, isYamlName, pathIn, stemOf } from "../../tree/files.ts";
import { findLayout } from "../../tree/layout.ts";

export interface Source {
  readonly path: string;
  readonly kind: "component" | "rule" | "variable" | "template" | "macro" | "check" | "property" | "product";
  /** The id of what the file belongs to. */
  readonly name: string;
}

/** Scenarios and policy prose are no part of what a rule checks or fixes. */
const BESIDE_THE_RULE = new Set(["tests", "policy"]);
const GUIDE_SETTING = /^(?:benchmark_root|additional_content_directories):.*(?:\n\s*- .*)*/gm;

/** The files that say what a rule reads and whose it is. */
export function findSources(files: FileSource): Source[] {
  const layout = findLayout(files);
  const sources: Source[] = [];
  const addFiles = (kind: Source["kind"], dir: string, wanted: (name: string) => boolean): void => {
    for (const name of files.list(dir).files.filter(wanted))
      sources.push({ path: pathIn(dir, name), kind, name: stemOf(name) });
  };
  const addFolder = (kind: Source["kind"], name: string, dir: string): void => {
    const listing = files.list(dir);
    for (const file of listing.files) sources.push({ path: `${dir}/${file}`, kind, name });
    for (const inner of listing.dirs)
      if (!BESIDE_THE_RULE.has(inner)) addFolder(kind, name, `${dir}/${inner}`);
  };
  const seen = new Set<string>();
  const addGuide = (dir: string): void => {
    if (seen.has(dir)) return;
    seen.add(dir);
    const listing = files.list(dir);
    if (listing.files.some(isRuleFile)) return addFolder("rule", posix.basename(dir), dir);
    addFiles("variable", dir, (name) => name.endsWith(".var"));
    for (const inner of listing.dirs) if (inner !== "tests") addGuide(pathIn(dir, inner));
  };

  addFiles("component", layout.components, isYamlName);
  addFiles("property", layout.properties, isYamlName);
  addFiles("macro", layout.macros, (name) => name.endsWith(".jinja"));
  addFiles("check", layout.checks, (name) => name.endsWith(".xml"));
  for (const name of files.list(layout.templates).dirs)
    addFolder("template", name, `${layout.templates}/${name}`);
  addGuide(layout.guide);
  for (const name of files.list(layout.products).dirs) {
    const dir = `${layout.products}/${name}`;
    const file = files.list(dir).files.find((candidate) => /^product\.ya?ml$/.test(candidate));
    if (!file) continue;
    sources.push({ path: `${dir}/${file}`, kind: "product", name });
    for (const guide of guidesIn(files.text(`${dir}/${file}`) ?? "")) addGuide(posix.join(dir, guide, "."));
  }
  return sources;
}

export function isRuleFile(path: string): boolean {
  return /(^|\/)rule\.ya?ml$/.test(path);
}

function guidesIn(product: string): string[] {
  return (product.match(GUIDE_SETTING) ?? []).flatMap(
    (setting) => setting.replace(/^\w+:|#.*/gm, "").match(/[\w.][\w./-]*/g) ?? [],
  );
}
