// The files of everything outside the guide. Each kind has its own rule for what a higher layer's file does.
import { filesIn, findYaml, isYamlName, stemOf } from "../files.ts";
import { overridden, type SourceFile, stackedFiles } from "../layers.ts";
import type { Reader } from "../reader.ts";
import type { IndexedProduct } from "./products.ts";

/** A file overrides keys of a lower one of the same name. */
export function profileFiles(
  reader: Reader,
  { profileDirs }: Pick<IndexedProduct, "profileDirs">,
): SourceFile[] {
  return stackedFiles(reader, profileDirs, (name) => name.endsWith(".profile"));
}

/** A file overrides keys of a lower one of the same name. */
export function cpeItemFiles(reader: Reader, { cpeDirs }: Pick<IndexedProduct, "cpeDirs">): SourceFile[] {
  return stackedFiles(reader, cpeDirs, isYamlName);
}

/**
 * Each layer's policies, then the product's own. A later one replaces one with the same id, unless it has the name
 * of a lower layer's file and no id: then it overrides keys of that.
 */
export function policyFiles(
  reader: Reader,
  { policyDirs }: Pick<IndexedProduct, "policyDirs">,
): SourceFile[] {
  const found: SourceFile[] = [];
  for (const file of policyDirs.flatMap((dir) => filesIn(reader, dir, isYamlName))) {
    const index = reader.layers.length > 1 ? found.findLastIndex(({ id }) => id === stemOf(file)) : -1;
    const lower = found[index];
    if (lower && !/^id:/m.test(reader.text(file) ?? "")) found[index] = overridden(lower, file);
    else found.push({ id: stemOf(file), file });
  }
  return found;
}

/** The `template.yml` of each template. A higher layer's template replaces a lower one's whole. */
export function templateFiles(reader: Reader): SourceFile[] {
  const found = reader.layers.flatMap(({ templates }) =>
    reader.list(templates).dirs.flatMap((id) => {
      const file = findYaml(reader, `${templates}/${id}`, "template");
      return file ? [{ id, file }] : [];
    }),
  );
  return [...new Map(found.map((source) => [source.id, source])).values()];
}

/** The OVAL files in `dirs`: by default, the shared checks. A file replaces a lower one of the same name. */
export function checkFiles(reader: Reader, dirs = reader.layers.map(({ checks }) => checks)): SourceFile[] {
  return stackedFiles(reader, dirs, (name) => name.endsWith(".xml")).map(({ id, file, overrides }) => ({
    id,
    file: overrides?.at(-1) ?? file,
  }));
}

/** The files of product properties, in the order in which they apply. */
export function propertyFiles(reader: Reader): string[] {
  return reader.layers.flatMap(({ properties }) => filesIn(reader, properties, isYamlName));
}

/** The files of unused CCEs, the highest layer's first. The id of `cce-<name>-avail.txt` is `<name>`. */
export function ccePoolFiles(reader: Reader): SourceFile[] {
  const pattern = /cce-([^/]+)-avail\.txt$/;
  return reader.layers
    .toReversed()
    .flatMap(({ references }) => filesIn(reader, references, (name) => pattern.test(name)))
    .map((file) => ({ id: pattern.exec(file)?.[1] ?? "", file }));
}
