import { createRequesterFn, type FormattedResponse, type RequestOptions } from "@gitbeaker/requester-utils";
import {
  ProjectAccessTokens,
  ProjectJobTokenScopes,
  Projects,
  ProjectVariables,
  RepositoryFiles,
} from "@gitbeaker/rest";
import type { Connection } from "./connection.ts";

export interface Client {
  readonly Projects: InstanceType<typeof Projects<false>>;
  readonly ProjectAccessTokens: InstanceType<typeof ProjectAccessTokens<false>>;
  readonly ProjectJobTokenScopes: InstanceType<typeof ProjectJobTokenScopes<false>>;
  readonly ProjectVariables: InstanceType<typeof ProjectVariables<false>>;
  readonly RepositoryFiles: InstanceType<typeof RepositoryFiles<false>>;
}

export type Sleep = (milliseconds: number) => Promise<unknown>;

export const PAGES = { perPage: 100 };

const ATTEMPTS = 6;
const LONGEST_WAIT = 120_000;
const TIMEOUT = 60_000;

/** A request failed. The message holds no secret. */
export class GitlabError extends Error {
  /** Absent if there was no usable answer. */
  readonly status: number | undefined;
  /** The start of what GitLab said, if it refused. */
  readonly answer: string;

  constructor(message: string, status?: number, answer = "") {
    super(message);
    this.status = status;
    this.answer = answer;
  }
}

/**
 * Gitbeaker with a transport of our own. Its stock one ignores `Retry-After`, repeats a POST after a 502, which can
 * create a token twice, and follows redirects with the personal token attached.
 */
export function connect({ url, token }: Connection, sleep: Sleep): Client {
  const requesterFn = createRequesterFn(
    (_, options) => Promise.resolve(options),
    (endpoint, options) => send(endpoint, options ?? {}, token, sleep),
  );
  const options = { host: url, token, requesterFn };
  return {
    Projects: new Projects(options),
    ProjectAccessTokens: new ProjectAccessTokens(options),
    ProjectJobTokenScopes: new ProjectJobTokenScopes(options),
    ProjectVariables: new ProjectVariables(options),
    RepositoryFiles: new RepositoryFiles(options),
  };
}

export async function unlessMissing<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (cause) {
    if (cause instanceof GitlabError && cause.status === 404) return undefined;
    throw cause;
  }
}

async function send(
  endpoint: string,
  options: RequestOptions,
  token: string,
  sleep: Sleep,
): Promise<FormattedResponse> {
  const { method = "GET", prefixUrl = "", searchParams = "", headers, body } = options;
  const url = new URL(`${prefixUrl.replace(/\/$/, "")}/${endpoint}`);
  url.search = searchParams;
  const failure = (problem: string, status?: number, answer?: string): GitlabError =>
    new GitlabError(`${method} ${url.origin}${url.pathname}: ${problem}`, status, answer);

  for (let attempt = 1; ; attempt++) {
    let response: Response, text: string;
    try {
      response = await fetch(url, {
        method,
        headers,
        body,
        redirect: "manual",
        signal: AbortSignal.timeout(TIMEOUT),
      });
      text = await response.text();
    } catch (cause) {
      const reason = cause instanceof Error && cause.cause instanceof Error ? cause.cause : cause;
      throw failure(`no answer (${reason instanceof Error ? reason.message : "unknown cause"})`);
    }
    const { status } = response;
    const wait = retryAfter(response) ?? 1000 * 2 ** attempt;
    if (status === 429 && attempt < ATTEMPTS && wait <= LONGEST_WAIT) await sleep(wait);
    else if (!response.ok) {
      const answer = excerptOf(text, [token, valueIn(body)]);
      throw failure(`${status} ${answer}`.trim(), status, answer);
    } else
      try {
        const parsed = status === 204 ? null : (JSON.parse(text) as FormattedResponse["body"]);
        return { status, body: parsed, headers: { link: linkOf(response) } };
      } catch {
        throw failure("the answer is not JSON");
      }
  }
}

function retryAfter({ headers }: Response): number | undefined {
  const seconds = headers.get("retry-after") ?? "";
  return /^\d+$/.test(seconds) ? 1000 * Number(seconds) : undefined;
}

/** Gitbeaker pages by the query in `Link` alone, and a proxy may drop that header. */
function linkOf({ headers, url }: Response): string {
  const page = headers.get("x-next-page");
  if (!page) return headers.get("link") ?? "";
  const next = new URL(url);
  next.searchParams.set("page", page);
  return `<${next.href}>; rel="next"`;
}

function valueIn(body: RequestOptions["body"]): string | undefined {
  return typeof body === "string" ? (JSON.parse(body) as { value?: string }).value : undefined;
}

/** An error page may quote the request. */
function excerptOf(text: string, secrets: readonly (string | undefined)[]): string {
  return secrets
    .flatMap((secret) => (secret ? [JSON.stringify(secret).slice(1, -1), secret] : []))
    .reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .slice(0, 200);
}
