import type { Check } from "./check.ts";
import { added } from "./checks/additions.ts";
import { applicabilityNarrowed } from "./checks/applicability.ts";
import { checkChanged, fixChanged } from "./checks/code.ts";
import { conflictAdded, requirementAdded } from "./checks/dependencies.ts";
import { namespaceChanged } from "./checks/namespace.ts";
import { profileRemoved, selectionChanged, settingChanged } from "./checks/profiles.ts";
import { checkRemoved, fixRemoved, ruleRemoved, ruleReplaced } from "./checks/rules.ts";
import { tailoringBlocked, tailoringIgnored, tailoringRevived, tailoringStale } from "./checks/tailoring.ts";
import {
  defaultChanged,
  selectorRemoved,
  variableRemoved,
  variableRetyped,
  variableUnread,
} from "./checks/variables.ts";

/** They compare what users refer to, and read no code. So they are quick, and also work on a baseline. */
export const STREAM_CHECKS: readonly Check[] = [
  namespaceChanged,
  profileRemoved,
  ruleRemoved,
  ruleReplaced,
  fixRemoved,
  checkRemoved,
  requirementAdded,
  conflictAdded,
  applicabilityNarrowed,
  variableRemoved,
  variableRetyped,
  selectorRemoved,
  variableUnread,
  defaultChanged,
  selectionChanged,
  settingChanged,
  added,
  tailoringRevived,
  tailoringIgnored,
  tailoringBlocked,
  tailoringStale,
];

/** They read every check and fix of both sides. */
export const CODE_CHECKS: readonly Check[] = [checkChanged, fixChanged];
