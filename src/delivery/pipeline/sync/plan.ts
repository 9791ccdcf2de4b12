import type { AccessToken } from "./catalog-reader.ts";
import { type GitlabState, isUnreadable, storedAt, type StoredVariable, tokenIdIn } from "./observe.ts";
import { RECORDS, withMark } from "./ownership.ts";
import { sameVariable, type SyncStep } from "./steps.ts";
import { DAY, expiryDate, isDueForRenewal, USUAL_LIFE } from "./token-life.ts";
import type { WantedState, WantedToken, WantedVariable } from "./wanted.ts";

/** How long a replaced token stays valid: a job may still use it, or another sync may be about to store it. */
const GRACE = DAY;

const RECORD_DESCRIPTIONS = {
  tokens: "Projects in which sync has tokens.",
  allowlists: "Projects on whose job token allowlists sync put this one.",
};

/** A record gains its new catalogs before any of them is changed, and loses the old ones afterwards. */
interface RecordWrites {
  readonly before: readonly SyncStep[];
  readonly after: readonly SyncStep[];
}

/**
 * The order makes every interruption safe: a catalog is recorded before it gets anything and forgotten after it has
 * nothing, a variable goes before its token, and files, whose commits start pipelines, come last.
 */
export function planSync(wanted: WantedState, state: GitlabState, now: Date): SyncStep[] {
  const revoked = state.tokens.filter((token) => shouldRevoke(token, wanted, state, now));
  const staying = state.tokens.filter((token) => !revoked.includes(token));
  const tokenRecord = planRecord("tokens", state, [...wanted.tokens, ...staying]);

  // An entry that a person made is never recorded, and so never removed.
  const ours = state.allowlists.filter(
    ({ catalog, listing }) => listing === "listed" && state.recorded.allowlists.includes(catalog),
  );
  const toAllow = state.allowlists.filter(({ needed, listing }) => needed && listing === "absent");
  const toDisallow = ours.filter(({ inUse }) => !inUse);
  const allowlistRecord = planRecord("allowlists", state, [...toAllow, ...ours.filter(({ inUse }) => inUse)]);

  const isKept = (stored: StoredVariable): boolean =>
    [...Object.values(RECORDS), ...wanted.variables, ...wanted.tokens].some((id) =>
      sameVariable(id, stored),
    ) || state.unreachable.some(({ tokenVariable }) => tokenVariable === stored.key);
  return [
    ...tokenRecord.before,
    ...allowlistRecord.before,
    ...wanted.tokens.flatMap((token) => issueToken(token, state, now)),
    ...toAllow.map(({ catalog }): SyncStep => ({ action: "allow-jobs", catalog })),
    ...wanted.variables.flatMap((variable) => setVariable(variable, storedAt(variable, state))),
    ...state.variables.filter((stored) => !isKept(stored)).flatMap(removeOrRelease),
    ...revoked.map(({ target, catalog, id }): SyncStep => ({ action: "revoke-token", target, catalog, id })),
    ...toDisallow.map(({ catalog }): SyncStep => ({ action: "disallow-jobs", catalog })),
    ...tokenRecord.after,
    ...allowlistRecord.after,
    ...[...wanted.files].flatMap(([path, text]): SyncStep[] => {
      if (text === null) return state.files.has(path) ? [{ action: "remove-file", path }] : [];
      return state.files.has(path) ? [] : [{ action: "create-file", path }];
    }),
  ];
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
  const life = (stored.mark?.kind === "token" ? stored.mark.life : undefined) ?? USUAL_LIFE;
  return isDueForRenewal(token.expires, life, now) ? "the stored one expires soon" : token;
}

function issueToken(wanted: WantedToken, state: GitlabState, now: Date): SyncStep[] {
  const reason = currentToken(wanted, state, now);
  if (typeof reason !== "string") return [];
  const stored = storedAt(wanted, state);
  const expires = expiryDate(now, USUAL_LIFE);
  const write = {
    exists: stored !== undefined,
    masked: true,
    protected: true,
    description: stored?.description ?? "",
  };
  return [{ action: "issue-token", ...wanted, ...write, expires, reason }];
}

function shouldRevoke(token: AccessToken, wanted: WantedState, state: GitlabState, now: Date): boolean {
  if (state.unreachable.some(({ id }) => id === token.target)) return false;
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

/** A variable that sync made is removed. One that it adopted only loses its mark. */
function removeOrRelease(stored: StoredVariable): SyncStep[] {
  const { key, scope, mark, value } = stored;
  if (mark?.kind === "made" || tokenIdIn(stored) !== undefined)
    return [{ action: "remove-variable", key, scope }];
  if (!mark || value === null) return [];
  return [{ action: "release-variable", key, scope, description: withMark(stored.description, undefined) }];
}

/** Brings a record to list the catalogs of `remaining`, and those that could not be read. */
function planRecord(
  name: keyof typeof RECORDS,
  state: GitlabState,
  remaining: readonly { readonly catalog: number }[],
): RecordWrites {
  const record = RECORDS[name];
  const description = withMark(RECORD_DESCRIPTIONS[name], { kind: "made" });
  const spell = (ids: readonly number[]): string => [...new Set(ids)].sort((a, b) => a - b).join(" ");
  const change = (old: string, value: string, exists: boolean): SyncStep[] => {
    if (value === old) return [];
    if (value === "") return [{ action: "remove-variable", ...record }];
    return [
      { action: "set-variable", ...record, exists, masked: false, protected: false, description, value },
    ];
  };
  const final = [...remaining.map(({ catalog }) => catalog), ...state.unread[name]];
  const during = spell([...state.recorded[name], ...final]);
  return {
    before: change(spell(state.recorded[name]), during, storedAt(record, state) !== undefined),
    after: change(during, spell(final), true),
  };
}
