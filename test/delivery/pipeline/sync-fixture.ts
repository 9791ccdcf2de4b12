import { expect } from "vitest";
import { loadPipeline } from "../../../src/delivery/pipeline/settings.ts";
import { describeStep } from "../../../src/delivery/pipeline/sync/steps.ts";
import { syncPipeline } from "../../../src/delivery/pipeline/sync/sync.ts";
import { Tree } from "../../../src/tree/tree.ts";
import { makeTree, writeFiles } from "../../support/tree.ts";
import { PERSONAL_TOKEN, startGitlab } from "./sync-gitlab.ts";

export const SIGNING_KEY = "signing-key-of-the-test";
export const ENV = { GITLAB_TOKEN: PERSONAL_TOKEN, KEY: SIGNING_KEY };

/** A tree and its GitLab. Every `sync` checks that its result holds no secret. */
export async function setUp() {
  const gitlab = await startGitlab();
  const [source, web, db] = ["ops/tree", "ops/web", "ops/db"].map((path) => gitlab.addProject(path));
  const root = makeTree();
  const target = (id, path, catalog = {}) => ({
    ...{ id, product: "acme", enableCompilePipeline: true },
    catalog: { url: `${gitlab.url}/${path}.git`, ...catalog },
  });
  const targets = [target("web-1", "ops/web"), target("db", "ops/db")];
  const settings = {
    enabled: true,
    gitlab: { url: gitlab.url, project: "ops/tree" },
    ciVariables: { REGION: "north", SIGNING: { fromEnv: "KEY" } },
  };
  const load = () => {
    writeFiles(root, { "content.yml": JSON.stringify({ targets, compilePipeline: settings }) });
    return loadPipeline(new Tree(root, {}));
  };
  const waits = [];
  const tokens = () => gitlab.projects.flatMap((project) => project.tokens);
  const expectNoSecret = (text) => {
    for (const secret of [PERSONAL_TOKEN, SIGNING_KEY, ...tokens().map((token) => token.secret)])
      expect(text).not.toContain(secret);
  };
  const sync = async (options = {}, pipeline = load()) => {
    const sleep = async (time) => waits.push(time);
    const result = await syncPipeline(pipeline, {
      env: ENV,
      now: gitlab.now,
      sleep,
      dryRun: false,
      ...options,
    });
    expectNoSecret(JSON.stringify(result));
    return {
      ...result,
      lines: result.steps.map(describeStep),
      messages: result.diagnostics.map((each) => each.message),
    };
  };
  const variable = (key) => source.variables.find((each) => each.key === key);
  const settled = async (pipeline = load()) => {
    gitlab.requests = [];
    expect(await sync({}, pipeline)).toMatchObject({ ok: true, steps: [] });
    expect(gitlab.requests.filter((request) => !request.startsWith("GET"))).toEqual([]);
  };
  return {
    ...{ gitlab, source, web, db, root, target, targets, settings, waits },
    ...{ load, sync, settled, variable, expectNoSecret },
    alive: () => tokens().filter(gitlab.isAlive),
    keys: () => source.variables.map(({ key }) => key).sort(),
    stored: () =>
      source.variables.filter(({ key }) => key.startsWith("ACCESS_TOKEN_")).map(({ value }) => value),
  };
}
