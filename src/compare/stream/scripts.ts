import { dumpNodes, parseNodes, Verbatim, YamlError, type YamlNode } from "../../syntax/yaml/index.ts";

const GUARD = /^(# Remediation is applicable only in certain platforms)\n(.*?; then)$/gms;

/** Without blank lines and trailing space. */
export function scriptLines(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trimEnd())
    .filter((line) => line !== "");
}

/** Separates what the author of a Bash fix wrote from the platform condition that the build wraps around it. */
export function splitGuard(text: string): { guards: string[]; body: string } {
  return {
    guards: [...text.matchAll(GUARD)].map(([, , guard = ""]) => guard.replace(/\s+/g, " ").trim()),
    body: text.replace(GUARD, "$1"),
  };
}

/**
 * The tasks in one layout, with sorted keys. Text that is not YAML is compared as a script.
 * This uses our own YAML reader because the tasks must mean what they mean to Ansible, which reads them with PyYAML.
 * Even as version 1.1, `yaml` takes `y` and `n` for booleans and `1e3` for a number, and refuses text that PyYAML reads.
 */
export function taskLines(text: string): string[] {
  try {
    return dumpNodes(canonical(parseNodes(text)))
      .trimEnd()
      .split("\n");
  } catch (cause) {
    if (cause instanceof YamlError) return scriptLines(text);
    throw cause;
  }
}

/** Ansible reads YAML 1.1, which has several words for one value. */
function usualSpelling(text: string): string {
  if (/^(?:true|yes|on)$/i.test(text)) return "true";
  if (/^(?:false|no|off)$/i.test(text)) return "false";
  if (/^(?:null|~|)$/i.test(text)) return "null";
  return /^0[0-7]+$/.test(text) ? String(BigInt(`0o${text}`)) : text;
}

function canonical(node: YamlNode): YamlNode {
  if (typeof node === "string") return node;
  if (node instanceof Verbatim) return new Verbatim(usualSpelling(node.text));
  if (Array.isArray(node)) return node.map(canonical);
  const spelt = (key: string | Verbatim): string => (typeof key === "string" ? key : key.text);
  const entries = [...node].sort(([a], [b]) => (spelt(a) < spelt(b) ? -1 : 1));
  return new Map(entries.map(([key, value]) => [key, canonical(value)]));
}
