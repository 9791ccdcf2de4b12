import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { decodeLeniently } from "../../base/text/decode.ts";
import { publish } from "../../compiler/build/publish.ts";
import { dumpNodes, Verbatim, type YamlNode } from "../../syntax/yaml/index.ts";
import { doubleQuote } from "../../syntax/yaml/quoting.ts";
import type { KubernetesObject } from "./objects.ts";

/** Marks the files that a later export may replace or remove. */
const HEADER = "# Written by `content export kubernetes`, which replaces or removes this file.\n";

/** Writes `<name>.yaml` for each entry, and removes what earlier exports wrote besides. Other files are left alone. */
export function writeManifests(
  out: string,
  manifests: ReadonlyMap<string, readonly KubernetesObject[]>,
): string[] {
  const files = [...manifests].map(([name, objects]) => ({
    path: `${name}.yaml`,
    chunks: [HEADER, ...objects.map((object) => `---\n${dumpNodes(nodeOf(object))}`)],
  }));
  const paths = files.map(({ path }) => path);
  const present = yamlFilesIn(out);
  const ours = present.filter((path) => isOurs(`${out}/${path}`));
  const foreign = present.find((path) => paths.includes(path) && !ours.includes(path));
  if (foreign) throw new UsageError(`${out}/${foreign} is in the way, and no export wrote it`);

  const changed = files.filter(
    ({ path, chunks }) => !ours.includes(path) || readFileSync(`${out}/${path}`, "utf8") !== chunks.join(""),
  );
  publish(out, changed);
  for (const path of ours) if (!paths.includes(path)) rmSync(`${out}/${path}`);
  if (readdirSync(`${out}/.cache`).length === 0) rmdirSync(`${out}/.cache`);
  return paths;
}

/** The texts of the export that is in a folder. */
export function readManifests(out: string): string[] {
  return yamlFilesIn(out)
    .map((path) => `${out}/${path}`)
    .filter(isOurs)
    .map((file) => readFileSync(file, "utf8"));
}

export function rulesEnforcedBy(manifests: readonly string[]): Set<string> {
  const lists = manifests.map((text) => /^ {4}content\/rules: ["']?([\w.,-]+)/m.exec(text)?.[1]);
  return new Set(lists.flatMap((list) => list?.split(",") ?? []));
}

function yamlFilesIn(out: string): string[] {
  return existsSync(`${out}/.`) ? readdirSync(out).filter((path) => path.endsWith(".yaml")) : [];
}

function isOurs(file: string): boolean {
  const isFile = statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  return isFile && decodeLeniently(readFileSync(file)).startsWith(HEADER.trimEnd());
}

function nodeOf(value: unknown): YamlNode {
  if (typeof value === "string") return textOf(value);
  if (Array.isArray(value)) return value.map(nodeOf);
  if (typeof value !== "object" || value === null) return new Verbatim(JSON.stringify(value));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return new Map(entries.map(([key, item]) => [textOf(key), nodeOf(item)]));
}

/**
 * Our YAML writer quotes what PyYAML would not read as text. Kubernetes also reads `y`, `0o7` and `1e3` as
 * something else.
 */
function textOf(text: string): string | Verbatim {
  return /^(?:[yn]|[-+.\d][-+.\w]*)$/i.test(text) ? new Verbatim(doubleQuote(text)) : text;
}
