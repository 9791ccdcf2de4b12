import type { Check } from "./check.ts";
import { added } from "./checks/additions.ts";
import { applicabilityNarrowed } from "./checks/applicability.ts";
import { conflictAdded, requirementAdded } from "./checks/dependencies.ts";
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

export const STREAM_CHECKS: readonly Check[] = [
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
