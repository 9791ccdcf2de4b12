import { type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { CI_FILE, CI_HEADER, SYNC_ENVIRONMENT } from "../generate.ts";
import { recordedCatalogs, type GitlabState, type AccessToken, type StoredVariable } from "./observe.ts";
import { CATALOGS_VARIABLE, digestOf, withMark } from "./ownership.ts";
import { nameOf, type SyncPlan, sameVariable, type VariableId, type SyncStep } from "./steps.ts";
import type { WantedState, WantedToken, WantedVariable } from "./wanted.ts";

const DAY = 86_400_000;
const LIFETIME = 90 * DAY;
/** A token is replaced when it has less than this left. */
const RENEWAL = 30 * DAY;
/** How long a replaced token stays valid: a job may still use it, or another sync may be about to store it. */
const GRACE = DAY;

const CATALOGS = { key: CATALOGS_VARIABLE, scope: SYNC_ENVIRONMENT };

/**
 * The order makes every interruption safe: a catalog is recorded before it gets a token and forgotten after it has
 * none, a variable goes before its token, and files, whose commits start pipelines, come last.
 */
export function planSync(wanted: WantedState, state: GitlabState, now: Date): SyncPlan {
  const issues = wanted.tokens.flatMap((token) => issueToken(token, state, now));
  const revoked = state.tokens.filter((token) => shouldRevoke(token, wanted, state, now));
  const recorded = recordedCatalogs(state.variables);
  const inUse = wanted.tokens.map(({ catalog }) => catalog);
  const during = [...recorded, ...inUse];
  const after = [
    ...inUse,
    ...state.tokens.filter((token) => !revoked.includes(token)).map(({ catalog }) => catalog),
  ];
  const kept = [CATALOGS, ...wanted.variables, ...wanted.tokens];
  return {
    steps: [
      ...recordCatalogs(recorded, during, storedAt(CATALOGS, state) !== undefined),
      ...issues,
      ...wanted.variables.flatMap((variable) => setVariable(variable, storedAt(variable, state))),
      ...state.variables
        .filter((stored) => !kept.some((variableId) => sameVariable(variableId, stored)))
        .flatMap(removeOrRelease),
      ...revoked.map(({ target, catalog, id }): SyncStep => ({
        action: "revoke-token",
        target,
        catalog,
        id,
      })),
      ...recordCatalogs(during, after, true),
      ...[...wanted.files].flatMap(([path, text]): SyncStep[] => {
        if (text === null) return state.files.has(path) ? [{ action: "remove-file", path }] : [];
        return state.files.has(path) ? [] : [{ action: "create-file", path }];
      }),
    ],
    warnings: warningsOf(wanted, state),
  };
}

function storedAt(variableId: VariableId, { variables }: GitlabState): StoredVariable | undefined {
  return variables.find((variable) => sameVariable(variable, variableId));
}

/** The id of the token of ours that a variable holds. */
function tokenIdIn({ mark, value }: StoredVariable): number | undefined {
  return mark?.kind === "token" && (value === null || digestOf(value) === mark.digest) ? mark.id : undefined;
}

/** The stored token if it can stay, and otherwise why it cannot. */
function currentToken(wanted: WantedToken, state: GitlabState, now: Date): AccessToken | string {
  const stored = storedAt(wanted, state);
  if (!stored) return "none is stored";
  const id = tokenIdIn(stored);
  if (id === undefined) return "the stored one was not made by sync";
  const token = state.tokens.find((each) => each.id === id && each.target === wanted.target);
  if (!token) return "the stored one has expired or vanished";
  if (token.catalog !== wanted.catalog) return "the catalog has moved";
  if (!stored.masked || !stored.protected || !stored.literal)
    return "the variable was not masked, protected and raw";
  return token.expires - now.getTime() > RENEWAL ? token : "the stored one expires soon";
}

function issueToken(wanted: WantedToken, state: GitlabState, now: Date): SyncStep[] {
  const reason = currentToken(wanted, state, now);
  if (typeof reason !== "string") return [];
  const stored = storedAt(wanted, state);
  const expires = new Date(now.getTime() + LIFETIME).toISOString().slice(0, 10);
  const write = {
    exists: stored !== undefined,
    masked: true,
    protected: true,
    description: stored?.description ?? "",
  };
  return [{ action: "issue-token", ...wanted, ...write, expires, reason }];
}

function shouldRevoke(token: AccessToken, wanted: WantedState, state: GitlabState, now: Date): boolean {
  const wantedToken = wanted.tokens.find(({ target }) => target === token.target);
  if (wantedToken) {
    const current = currentToken(wantedToken, state, now);
    if (typeof current === "string" || current === token) return false;
    return now.getTime() - Math.max(token.created, current.created) >= GRACE;
  }
  // Its variable is removed in this run, unless ciVariables now lists that variable with no value to replace the token.
  return !wanted.variables.some((variable) => {
    const stored = storedAt(variable, state);
    return stored && variable.value === undefined && tokenIdIn(stored) === token.id;
  });
}

function setVariable({ value, ...wanted }: WantedVariable, stored: StoredVariable | undefined): SyncStep[] {
  if (value === undefined || isUnreadable(stored)) return [];
  const kind = !stored || (stored.mark && stored.mark.kind !== "adopted") ? "made" : "adopted";
  const description = withMark(stored?.description ?? "", { kind });
  // Adopting a variable must not expose it.
  const guarded = kind === "adopted" && stored ? stored : wanted;
  const flags = {
    masked: wanted.masked || (guarded.masked && /^\S{8,}$/.test(value)),
    protected: wanted.protected || guarded.protected,
  };
  const same = stored?.value === value && stored.literal && stored.mark?.kind === kind;
  if (same && stored.masked === flags.masked && stored.protected === flags.protected) return [];
  return [{ action: "set-variable", ...wanted, ...flags, exists: stored !== undefined, description }];
}

function isUnreadable(stored: StoredVariable | undefined): boolean {
  return stored?.value === null && tokenIdIn(stored) === undefined;
}

/** A variable that sync made is removed. One that it adopted only loses its mark. */
function removeOrRelease(stored: StoredVariable): SyncStep[] {
  const { key, scope, mark, value } = stored;
  if (mark?.kind === "made" || tokenIdIn(stored) !== undefined)
    return [{ action: "remove-variable", key, scope }];
  if (!mark || value === null) return [];
  return [{ action: "release-variable", key, scope, description: withMark(stored.description, undefined) }];
}

function recordCatalogs(before: readonly number[], after: readonly number[], exists: boolean): SyncStep[] {
  const spell = (ids: readonly number[]): string => [...new Set(ids)].sort((a, b) => a - b).join(" ");
  const value = spell(after);
  if (value === spell(before)) return [];
  if (value === "") return [{ action: "remove-variable", ...CATALOGS }];
  const description = withMark("Projects in which sync has tokens.", { kind: "made" });
  return [
    { action: "set-variable", ...CATALOGS, exists, masked: false, protected: false, description, value },
  ];
}

function warningsOf(wanted: WantedState, state: GitlabState): Diagnostic[] {
  const messages = state.lostCatalogs.map(
    (id) => `the former catalog, project ${id}, cannot be found; any token in it is left to expire`,
  );
  for (const variable of wanted.variables)
    if (variable.value === undefined)
      messages.push(`${nameOf(variable)} keeps its value, as the environment has none for it`);
    else if (isUnreadable(storedAt(variable, state)))
      messages.push(`${nameOf(variable)} is hidden, so it cannot be compared and is left alone`);
  for (const stored of state.variables)
    if (!stored.mark && wanted.tokens.some(({ key, scope }) => key === stored.key && scope !== stored.scope))
      messages.push(`the hand-made ${nameOf(stored)} is left alone, and is not renewed`);
  const [found, text] = [state.files.get(CI_FILE), wanted.files.get(CI_FILE)];
  if (found?.startsWith(CI_HEADER) && text?.startsWith(CI_HEADER) && found !== text)
    messages.push(
      `${CI_FILE} on ${state.branch} is out of date; run "content pipeline generate" and commit it`,
    );
  return messages.map((message) => warning("pipeline-sync", message));
}
