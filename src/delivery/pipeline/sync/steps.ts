/** GitLab tells variables apart by key and environment scope. */
export interface VariableId {
  readonly key: string;
  readonly scope: string;
}

export interface VariableWrite extends VariableId {
  readonly exists: boolean;
  readonly masked: boolean;
  readonly protected: boolean;
  readonly description: string;
}

/** Plain data without secrets. Stopping after any step never leaves a revoked token in a variable. */
export type SyncStep =
  /** `value` is given only for the lists that sync keeps. Other values are looked up when the step is applied. */
  | ({ readonly action: "set-variable"; readonly value?: string } & VariableWrite)
  | ({ readonly action: "remove-variable" } & VariableId)
  /** Takes the mark off a variable whose value sync does not own. */
  | ({ readonly action: "release-variable"; readonly description: string } & VariableId)
  /** Creates a token and stores it. They are one step, as GitLab shows the secret only once. */
  | ({
      readonly action: "issue-token";
      readonly target: string;
      readonly catalog: number;
      /** A step that is done has the date that GitLab granted, which may be earlier than planned. */
      readonly expires: string;
      readonly reason: string;
    } & VariableWrite)
  | {
      readonly action: "revoke-token";
      readonly target: string;
      readonly catalog: number;
      readonly id: number;
    }
  /** Puts the tree's project on the catalog's job token allowlist, or takes it off. */
  | { readonly action: "allow-jobs" | "disallow-jobs"; readonly catalog: number }
  | { readonly action: "create-file" | "remove-file"; readonly path: string };

export function sameVariable(a: VariableId, b: VariableId): boolean {
  return a.key === b.key && a.scope === b.scope;
}

export function nameOf({ key, scope }: VariableId): string {
  return scope === "*" ? key : `${key} (${scope})`;
}

export function describeStep(step: SyncStep): string {
  switch (step.action) {
    case "set-variable":
      return `${step.exists ? "update" : "create"} variable ${nameOf(step)}`;
    case "remove-variable":
      return `remove variable ${nameOf(step)}`;
    case "release-variable":
      return `stop managing variable ${nameOf(step)}`;
    case "issue-token":
      return `store a new token in ${nameOf(step)}, to expire on ${step.expires}: ${step.reason}`;
    case "revoke-token":
      return `revoke token ${step.id} of ${step.target} in project ${step.catalog}`;
    case "allow-jobs":
      return `let this project's jobs read project ${step.catalog}`;
    case "disallow-jobs":
      return `stop this project's jobs from reading project ${step.catalog}`;
    case "create-file":
      return `create file ${step.path}`;
    case "remove-file":
      return `remove file ${step.path}`;
  }
}
