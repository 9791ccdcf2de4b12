export { type Duplicate, parseYaml } from "./data.ts";
export { dumpNodes } from "./dump.ts";
export { YamlError } from "./error.ts";
export { locateYaml, type YamlLocation } from "./locate.ts";
export { type Node, parseNodes, Verbatim } from "./nodes.ts";
export { parseTypedYaml } from "./typed.ts";
