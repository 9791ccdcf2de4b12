/** What a component's changelog can say has happened. */
export const CHANGE_KINDS = [
  "option-renamed",
  "config-moved",
  "feature-removed",
  "feature-added",
  "behavior-changed",
] as const;
