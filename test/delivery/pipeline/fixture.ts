import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { stringify } from "yaml";
import { BIN } from "../../support/cli.ts";
import { makeRepository } from "../../support/git.ts";
import { makeTree, profile, rule, scratch } from "../../support/tree.ts";

export const settings = (url, targets = [{ id: "web-1" }], more = {}) =>
  stringify(
    {
      targets: targets.map((target) => ({
        product: "acme",
        catalog: { url },
        enableCompilePipeline: true,
        ...target,
      })),
      compilePipeline: { enabled: true, command: `${process.execPath} ${BIN}`, ...more },
    },
    { aliasDuplicateObjects: false },
  );

export const WITHOUT_BAR = {
  "products/acme/profiles/base.profile": profile(["foo"]),
  "content/guide/bar": null,
};

/** An empty bare repository, and a committed tree whose target `web-1` publishes to it. */
export function makeSite(urlOf = (bare) => bare) {
  const bare = `${scratch()}/catalog.git`;
  execFileSync("git", ["init", "--quiet", "--bare", "--initial-branch=main", bare]);
  const catalog = (...args) => execFileSync("git", ["-C", bare, ...args], { encoding: "utf8" }).trim();
  const source = makeRepository(makeTree());
  source.commit("Start", {
    ".gitignore": "build/\n.gitlab-ci-local/\n",
    "content.yml": settings(urlOf(bare)),
    "content/guide/bar/rule.yml": rule(),
    "products/acme/profiles/base.profile": profile(["foo", "bar"]),
  });
  /** Someone else's commit to the catalog. */
  const push = (files, ref = "main") => {
    const other = makeRepository();
    if (catalog("branch")) other.git("pull", "--quiet", bare, "main");
    other.commit("By hand", files);
    other.git("push", "--quiet", bare, `HEAD:refs/${ref === "main" ? "heads/main" : ref}`);
  };
  return { ...source, bare, catalog, push };
}

const RUNNER = fileURLToPath(new URL("../../../node_modules/.bin/gitlab-ci-local", import.meta.url));

export const MERGE_REQUEST = { CI_COMMIT_BRANCH: "", CI_PIPELINE_SOURCE: "merge_request_event" };

/** Runs a repository's CI file under gitlab-ci-local, which first holds it against GitLab's schema. */
export function runCi(root, variables, ...flags) {
  const pairs = Object.entries({ CI_DEFAULT_BRANCH: "main", ...variables }).flatMap(([name, value]) =>
    value === undefined ? [] : ["--variable", `${name}=${value}`],
  );
  const args = [RUNNER, "--force-shell-executor", "--json-schema-validation", ...pairs, ...flags];
  const env = { PATH: process.env.PATH, HOME: scratch(), GIT_ALLOW_PROTOCOL: "file" };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, env, encoding: "utf8" });
  return { status, output: stdout + stderr };
}
