import type { Migration } from "./migration.ts";

/** The key under which all the built-in migrations act. */
export const BUILT_IN_SUBJECT = "managedResources";
const RESOURCE = `kubernetes.${BUILT_IN_SUBJECT}.*`;

/** The older forms of the parameters that the tool itself reads. They apply to every tree. */
export const BUILT_IN_MIGRATIONS: readonly Migration[] = ["_role", "_clusterRole"].flatMap((role) => [
  {
    kind: "parameter",
    from: `${RESOURCE}.${role}s`,
    to: `${RESOURCE}.${role}Bindings`,
    when: { type: "list" },
  },
  // The rules keep their names, so that a higher level can still take a verb from one.
  {
    kind: "parameter",
    from: `${RESOURCE}.${role.replace(/ole$/, "ules")}`,
    to: `${RESOURCE}.${role}s.default.rules`,
  },
]);
