import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { GitError } from "../../base/git/run.ts";
import { decodeLeniently } from "../../base/text/decode.ts";
import type { Catalog } from "./settings.ts";

export type EnvironmentVariables = Readonly<Record<string, string | undefined>>;

/** How to reach a catalog. With no token and no key, the user's own git and SSH settings apply. */
export interface Remote {
  readonly catalog: Catalog;
  /** The folder against which a relative catalog URL is resolved. */
  readonly root: string;
  readonly env: EnvironmentVariables;
  readonly login?: { readonly user: string; readonly token: string };
}

/**
 * Not passed to git: tracing would log the token, a git hook's variables name another repository, and the
 * rest are secrets.
 */
const WITHHELD_VARIABLES =
  /^(GIT_(TRACE.*|CURL_VERBOSE|DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|NAMESPACE)|ACCESS_TOKEN_.*|CATALOG_SSH_KEY)$/;

/** `printf` is built into the shell, so the token is in no process's arguments. */
const CREDENTIAL_HELPER = `!f() { test "$1" != get || printf 'username=%s\\npassword=%s\\n' "$CATALOG_USER" "$CATALOG_TOKEN"; }; f`;

const originOf = (url = ""): string | undefined =>
  /^https?:/i.test(url) && URL.canParse(url) ? new URL(url).origin : undefined;

/** The token in `variable`, or else the CI job's own token, which goes only to the GitLab that issued it. */
export function loginFor({ url }: Catalog, variable: string, env: EnvironmentVariables): Remote["login"] {
  const origin = originOf(url);
  const token = env[variable]?.trim();
  if (!origin) return undefined;
  if (!token)
    return env.CI_JOB_TOKEN && origin === originOf(env.CI_SERVER_URL)
      ? { user: "gitlab-ci-token", token: env.CI_JOB_TOKEN }
      : undefined;
  if (/\s/.test(token)) throw new UsageError(`${variable} is not a token: it holds white space`);
  if (!/^https:|^http:\/\/(127\.0\.0\.1|localhost|\[::1\])(:|$)/.test(origin))
    throw new UsageError(`${variable} would be sent unencrypted to ${origin}`, ["use an HTTPS URL"]);
  return { user: "oauth2", token };
}

/** Runs a git command that talks to the catalog. It is given the URL each time, and no config is written. */
export async function runRemote(remote: Remote, gitDir: string, args: readonly string[]): Promise<string> {
  const { catalog, root, env, login } = remote;
  const keys = mkdtempSync(join(tmpdir(), "content-ssh-"));
  // The empty helper turns off the user's own, which might store the token. Ours answers for one host.
  const options = login
    ? ["-c", "credential.helper=", "-c", `credential.${originOf(catalog.url)}.helper=${CREDENTIAL_HELPER}`]
    : [];
  try {
    const { stdout } = await promisify(execFile)("git", ["--git-dir", gitDir, ...options, ...args], {
      cwd: root,
      env: {
        ...Object.fromEntries(Object.entries(env).filter(([name]) => !WITHHELD_VARIABLES.test(name))),
        LC_ALL: "C",
        GIT_TERMINAL_PROMPT: "0",
        GIT_ALLOW_PROTOCOL: "file:http:https:ssh",
        ...(login && { CATALOG_USER: login.user, CATALOG_TOKEN: login.token }),
        ...sshSettings(env, keys),
      },
    });
    return stdout;
  } catch (cause) {
    if (cause instanceof UsageError) throw cause;
    const { stderr, message } = cause as Error & { stderr?: string };
    const said = (stderr || message).trim();
    throw new GitError(login ? said.replaceAll(login.token, "[token]") : said, 1);
  } finally {
    rmSync(keys, { recursive: true, force: true });
  }
}

function sshSettings(env: EnvironmentVariables, dir: string): EnvironmentVariables {
  const options = [
    { name: "CATALOG_SSH_KEY", option: '-o IdentitiesOnly=yes -i "$CATALOG_SSH_DIR/CATALOG_SSH_KEY"' },
    { name: "CATALOG_KNOWN_HOSTS", option: '-o UserKnownHostsFile="$CATALOG_SSH_DIR/CATALOG_KNOWN_HOSTS"' },
  ].flatMap(({ name, option }) => {
    const value = env[name];
    if (!value) return [];
    // It is copied because SSH refuses a key that others can read (as in GitLab's file variables) or with
    // no last line break.
    writeFileSync(join(dir, name), `${textOf(name, value).replaceAll("\r", "").trim()}\n`, { mode: 0o600 });
    return option;
  });
  if (options.length === 0) return {};
  const command = ["ssh -o BatchMode=yes -o StrictHostKeyChecking=yes", ...options].join(" ");
  return { GIT_SSH_COMMAND: command, CATALOG_SSH_DIR: dir };
}

function textOf(name: string, value: string): string {
  try {
    return isAbsolute(value) ? decodeLeniently(readFileSync(value)) : value;
  } catch {
    throw new UsageError(`cannot read the file that ${name} names`);
  }
}
