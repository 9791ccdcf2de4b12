import type { TreeCheck } from "./check.ts";
import { callMacro } from "./macros.ts";
import { selectControl, selectLevel, selectPolicy } from "./policies.ts";
import { readProperty } from "./properties.ts";
import { callTemplate } from "./templates.ts";

export const TREE_CHECKS: readonly TreeCheck[] = [
  selectPolicy,
  selectControl,
  selectLevel,
  callMacro,
  callTemplate,
  readProperty,
];
