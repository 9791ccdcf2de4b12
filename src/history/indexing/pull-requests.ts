import type { Commit, Person } from "./commits.ts";

interface PullRequest {
  readonly forge: "github" | "gitlab";
  readonly number: number;
  /** Empty if the message does not tell it. */
  readonly title: string;
  readonly description: string;
}

/** A pull request, or a commit that belongs to none. */
export interface MergedChange extends Commit {
  readonly request: PullRequest | undefined;
  /** The commits that a merge brought, oldest first. */
  readonly members: readonly Commit[];
  /** The commit with which it reached the first-parent line of HEAD. */
  readonly arrival: string;
}

function pullRequestOf({ subject, body }: Commit): PullRequest | undefined {
  const [first = "", ...rest] = body.split("\n");
  const inBody = { title: first.trim(), description: rest.join("\n").trim() };

  const merged = /^Merge pull request #(\d{1,9}) from /.exec(subject);
  if (merged) return { forge: "github", number: Number(merged[1]), ...inBody };

  const gitlab = /^See merge request \S*!(\d{1,9})\s*$/m.exec(body);
  if (gitlab) {
    const text = subject.startsWith("Merge branch ") ? inBody : { title: subject, description: body };
    return {
      forge: "gitlab",
      number: Number(gitlab[1]),
      ...text,
      ...(text.title === gitlab[0] && { title: "" }),
    };
  }

  const squashed = / \(#(\d{1,9})\)$/.exec(subject);
  if (!squashed) return undefined;
  return {
    forge: "github",
    number: Number(squashed[1]),
    title: subject.slice(0, squashed.index),
    description: body,
  };
}

/**
 * Groups commits into changes, oldest first. `mainline` is the first-parent line of HEAD, oldest first.
 * A merge that is no pull request, such as `git pull` makes, is not a change. The commits that it brings are.
 */
export function groupCommits(
  commits: ReadonlyMap<string, Commit>,
  mainline: readonly string[],
  earlierNumbers: readonly number[],
): MergedChange[] {
  const changes: MergedChange[] = [];
  const numbers = new Set(earlierNumbers);
  let latest = earlierNumbers.at(-1) ?? 0;
  const seen = new Set(mainline);

  // `enclosing` collects the commits of the pull request that is being read, if there is one.
  function placeBranch(tip: string, arrival: string, enclosing: Commit[] | undefined): void {
    const line: Commit[] = [];
    for (let at = commits.get(tip); at && !seen.has(at.hash); at = commits.get(at.parents[0] ?? "")) {
      seen.add(at.hash);
      line.push(at);
    }
    for (const commit of line.reverse()) place(commit, arrival, enclosing);
  }

  function place(commit: Commit, arrival: string, enclosing: Commit[] | undefined): void {
    const named = pullRequestOf(commit);
    // Off the mainline, a number that is taken or far too low is that of a cherry-pick, or of a pull request to a fork.
    const isFromElsewhere =
      named && commit.hash !== arrival && (numbers.has(named.number) || named.number < latest / 4);
    const request = isFromElsewhere ? undefined : named;
    const branches = commit.parents.slice(1);
    const isChange = request !== undefined || (!enclosing && branches.length === 0);
    const members = isChange ? [] : enclosing;
    if (request) numbers.add(request.number);
    for (const tip of branches) placeBranch(tip, arrival, members);
    latest = request?.number ?? latest;
    if (isChange) changes.push({ ...commit, request, members: members ?? [], arrival });
    else if (branches.length === 0) enclosing?.push(commit);
  }

  for (const hash of mainline) {
    const commit = commits.get(hash);
    if (commit) place(commit, hash, undefined);
  }
  return changes;
}

/** The text and the authors of a change, with those of the commits that it merged. */
export function wordingOf(change: MergedChange): { title: string; message: string; authors: Person[] } {
  const { request, members } = change;
  const authored = members.length > 0 ? members : [change];
  const texts = [
    request?.description ?? change.body,
    ...members.flatMap(({ subject, body }) => [subject, body]),
  ];
  const message = texts.filter(Boolean).join("\n\n");
  const coauthors = [...message.matchAll(/^Co-authored-by: *([^<\n]*[^<\s])(?: *<([^<>\n]*)>)?/gim)].map(
    ([, name = "", email = ""]) => ({ name, email }),
  );
  return {
    title: request?.title || (request && members[0]?.subject) || change.subject,
    message,
    authors: [...authored.map(({ author }) => author), ...coauthors],
  };
}
