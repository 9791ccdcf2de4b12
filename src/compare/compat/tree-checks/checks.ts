// Checks of what a data stream does not show, but a layer on top of a tree relies on: policies, macros, templates
// and properties. surface.ts collects these for one product.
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
