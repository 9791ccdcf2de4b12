// Puts the files of stored/ back where a user of the release has them.
import { execFile, execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";
import { PERSONAL_TOKEN, startGitlab } from "../delivery/pipeline/sync-gitlab.ts";
import { BIN, content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { scratch, writeFiles } from "../support/tree.ts";

const DAY = 86_400_000;

const storedFile = (name) => fileURLToPath(new URL(`stored/${name}`, import.meta.url));

export const storedJson = (name) => JSON.parse(readFileSync(storedFile(name), "utf8"));

/** A repository with the tree `base` and the layer `site` on it. Its commits have the same hashes every time. */
export function restoreTrees() {
  const folder = writeFiles(scratch(), { "trees/.gitignore": "" });
  const repository = makeRepository(join(folder, "trees"));
  const { root, git } = repository;
  const history = readFileSync(storedFile("trees.fast-import"));
  execFileSync("git", ["fast-import", "--quiet"], { cwd: root, input: history });
  git("reset", "--quiet", "--hard");
  // The rule daemon_idle has a real fault that the release did not report: its manual check loses a value.
  for (const file of ["base/content.yml", "site/content.yml"]) {
    appendFileSync(join(root, file), "lint: {mute: [lost-text]}\n");
    git("update-index", "--assume-unchanged", file);
  }
  // Nothing is fetched from it: the change index makes its links from the address.
  git("remote", "add", "origin", "https://gitlab.example.org/ops/trees.git");
  return { ...repository, folder, base: join(root, "base"), site: join(root, "site") };
}

/** Returns the path of the index, which is the default one of `base`. */
export function restoreIndex({ base }) {
  writeFiles(base, { "build/changes.sqlite": gunzipSync(readFileSync(storedFile("changes.sqlite.gz"))) });
  return join(base, "build/changes.sqlite");
}

/** The catalog of the target `web`. Returns a function that runs git in it. */
export function restoreCatalog({ folder, git }) {
  const catalog = join(folder, "catalog.git");
  git("clone", "--quiet", "--bare", "--branch=main", storedFile("catalog.bundle"), catalog);
  return (...args) => git("-C", catalog, ...args);
}

/** A stand-in for GitLab with the two projects that `base` names, both empty. */
export async function emptyGitlab({ base }) {
  const gitlab = await startGitlab();
  const [source, catalog] = ["ops/trees", "ops/catalog"].map((path) => gitlab.addProject(path));
  const env = { GITLAB_TOKEN: PERSONAL_TOKEN, CI_SERVER_URL: gitlab.url, CI_PROJECT_ID: String(source.id) };
  gitlab.now = new Date();
  // The stand-in answers from this process, so the command must not block it.
  const sync = (...flags) =>
    new Promise((done) => {
      const args = [BIN, "pipeline", "sync", "--json", ...flags];
      execFile(process.execPath, args, { cwd: base, env }, (failure, stdout, stderr) =>
        done({ status: failure?.code ?? 0, stdout, stderr }),
      );
    });
  return { gitlab, source, catalog, sync };
}

/** The same as `pipeline sync` left it. Time is moved so that its token is a week old, and never due for renewal. */
export async function restoreGitlab(trees) {
  const empty = await emptyGitlab(trees);
  const [source, catalog] = storedJson("gitlab.json");
  Object.assign(empty.source, source);
  Object.assign(empty.catalog, catalog);
  for (const token of catalog.tokens) {
    token.created_at = new Date(Date.now() - 7 * DAY).toISOString();
    token.expires_at = new Date(Date.now() + 83 * DAY).toISOString().slice(0, 10);
    empty.gitlab.lastId = Math.max(empty.gitlab.lastId, token.id);
  }
  return empty;
}

/** Runs a command line, whose words hold no spaces, with `--json`. */
export const runJson = (cwd, line) => content(cwd, ["--json", ...line.split(" ")]);

/** What a run printed, once its exit code is known to be the expected one. */
export function resultOf({ status, stdout, stderr }, expectedStatus = 0) {
  expect(status, stderr).toBe(expectedStatus);
  return JSON.parse(stdout);
}

/** Without it, publish refuses to take the profile `minimal` from the catalog. */
export const DROP_ACCEPTED = {
  "base/accepted-breaks.yml": "accepted:\n- {check: profile-removed, subject: minimal, reason: Unused}\n",
};
