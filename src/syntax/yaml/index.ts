// Reads and writes YAML as PyYAML with libyaml does, which is what upstream's trees and Ansible expect. It is a
// parser of our own because the `yaml` package is too slow for the build.
//
// document.ts turns text into a syntax tree (syntax-tree.ts) that has positions, and no types yet. From that tree:
// - `parseYaml` makes the data of a source file, in which booleans keep their spelling;
// - `parseTypedYaml` makes data with real booleans;
// - `parseNodes` makes nodes that can be edited, and that `dumpNodes` writes out with their meaning unchanged;
// - `locateYaml` finds where a value was written, for a diagnostic.
export { parseYaml, type Duplicate } from "./data.ts";
export { dumpNodes } from "./dump.ts";
export { YamlError } from "./error.ts";
export { locateYaml, type YamlLocation } from "./locate.ts";
export { quotedScalarsOf } from "./quoted-spans.ts";
export { Verbatim, parseCheckedNodes, parseNodes, type YamlNode } from "./nodes.ts";
export type { Slip } from "./syntax-tree.ts";
export { parseTypedYaml } from "./typed.ts";
