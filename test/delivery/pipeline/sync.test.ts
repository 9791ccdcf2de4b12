import { execFile } from "node:child_process";
import { describe, expect, test } from "vitest";
import { generateCi } from "../../../src/delivery/pipeline/generate.ts";
import { connectionOf, projectAt } from "../../../src/delivery/pipeline/sync/connection.ts";
import { BIN } from "../../support/cli.ts";
import { ENV, setUp, SIGNING_KEY } from "./sync-fixture.ts";
import { PERSONAL_TOKEN } from "./sync-gitlab.ts";

test("sets up an empty project, and a second run changes nothing", async () => {
  const { source, web, load, sync, settled, variable } = await setUp();
  const planned = await sync({ dryRun: true });
  expect([source.variables, source.files, web.tokens]).toEqual([[], {}, []]);
  expect((await sync()).steps).toEqual(planned.steps);
  expect(web.tokens).toMatchObject([
    { name: "content-sync/v1/1/web-1", scopes: ["write_repository"], expires_at: "2030-04-01" },
  ]);
  const guarded = { masked: true, protected: true, raw: true };
  expect(variable("ACCESS_TOKEN_web_1")).toMatchObject({
    ...guarded,
    value: web.tokens[0].secret,
    environment_scope: "catalog/web-1",
  });
  expect(variable("SIGNING")).toMatchObject({ ...guarded, value: SIGNING_KEY });
  expect([variable("TARGETS").value, variable("REGION").value]).toEqual(["db web-1", "north"]);
  expect(source.files).toEqual({ ".gitlab-ci.yml": generateCi(load()) });
  await settled();
});

test.each(["link", "x-next-page"])("reads every page by %s alone", async (header) => {
  const { gitlab, source, web, sync, settled } = await setUp();
  for (let n = 0; n < 230; n++) {
    gitlab.addVariable(source, { key: `OTHER_${n}`, value: "x" });
    gitlab.addToken(web, { name: "other", expires_at: "2029-01-01" });
  }
  gitlab.intercept = (_, handle) => {
    const { headers, ...answer } = handle();
    return { ...answer, headers: headers[header] ? { [header]: headers[header] } : {} };
  };
  expect((await sync()).ok).toBe(true);
  await settled();
});

describe("a refusal", () => {
  const limited = { status: 429, body: "Retry later\n", headers: { "retry-after": "7" } };

  test("429 is waited out for as long as GitLab asks", async () => {
    const { gitlab, sync, waits, alive } = await setUp();
    gitlab.intercept = (_, handle) => (gitlab.requests.length % 2 ? limited : handle());
    expect((await sync()).ok).toBe(true);
    expect(waits).toEqual(Array(gitlab.requests.length / 2).fill(7000));
    expect(alive()).toHaveLength(2);
  });

  test("429 without end is given up", async () => {
    const { gitlab, sync, waits } = await setUp();
    gitlab.intercept = () => ({ ...limited, headers: {} });
    expect((await sync()).messages).toEqual([
      `GET ${gitlab.url}/api/v4/projects/ops%2Ftree: 429 Retry later`,
    ]);
    expect(waits).toEqual([2000, 4000, 8000, 16000, 32000]);
  });

  test("401 stops at once and names the token's variable", async () => {
    const { gitlab, sync } = await setUp();
    const { ok, diagnostics } = await sync({ env: { ...ENV, GITLAB_TOKEN: "stale" } });
    expect([ok, gitlab.requests.length]).toEqual([false, 1]);
    expect(diagnostics[0].notes).toEqual([
      expect.stringContaining("GITLAB_TOKEN is wrong"),
      "nothing was changed",
    ]);
  });

  test("a redirect is not followed", async () => {
    const { gitlab, sync } = await setUp();
    gitlab.intercept = () => ({ status: 302, body: "", headers: { location: `${gitlab.url}/elsewhere` } });
    expect([(await sync()).ok, gitlab.requests.length]).toEqual([false, 1]);
  });
});

test("adopts a hand-made set-up, and later removes only what it made", async () => {
  const { gitlab, source, web, settings, sync, settled, variable, keys, alive } = await setUp();
  source.files[".gitlab-ci.yml"] = "mine: {script: make}\n";
  const own = gitlab.addToken(web, { name: "by hand", expires_at: "2030-06-01" });
  const otherTree = gitlab.addToken(web, { name: "content-sync/v1/11/web-1", expires_at: "2030-06-01" });
  gitlab.addVariable(source, { key: "ACCESS_TOKEN_web_1", value: own.secret });
  gitlab.addVariable(source, { key: "REGION", value: "south", description: "Where", protected: true });
  const scoped = {
    ...gitlab.addVariable(source, { key: "REGION", value: "east", environment_scope: "test" }),
  };
  await sync();
  expect(variable("ACCESS_TOKEN_web_1")).toMatchObject({
    value: web.tokens[2].secret,
    environment_scope: "*",
    protected: true,
  });
  expect(variable("REGION")).toMatchObject({
    value: "north",
    protected: true,
    description: "Where [content-sync v1 adopted]",
  });
  await settled();

  settings.enabled = false;
  await sync();
  expect(keys()).toEqual(["REGION", "REGION"]);
  expect(source.variables).toMatchObject([{ description: "Where" }, scoped]);
  expect(alive()).toEqual([own, otherTree]);
  expect(source.files).toEqual({ ".gitlab-ci.yml": "mine: {script: make}\n" });
  await settled();
});

test.each([
  ["disabled", (targets) => (targets[1].enableCompilePipeline = false)],
  ["deleted", (targets) => targets.pop()],
])("clears away a %s target", async (_, change) => {
  const { web, targets, sync, settled, variable, alive, stored } = await setUp();
  await sync();
  change(targets);
  await sync();
  expect([alive(), stored(), variable("TARGETS").value]).toEqual([
    web.tokens,
    [web.tokens[0].secret],
    "web-1",
  ]);
  await settled();
});

test("keeps a token that a person put in place of its own", async () => {
  const { targets, sync, variable } = await setUp();
  await sync();
  variable("ACCESS_TOKEN_db").value = "put-here-by-hand";
  targets[1].catalog.type = "unmanaged";
  await sync();
  expect(variable("ACCESS_TOKEN_db")).toMatchObject({ value: "put-here-by-hand", description: "" });
});

test("asks nothing about unmanaged and external catalogs", async () => {
  const { gitlab, targets, settings, sync, variable, alive, stored } = await setUp();
  targets[0].catalog.type = "unmanaged";
  targets[1].catalog = { url: "/srv/git/db.git" };
  await expect(sync()).rejects.toThrow('the catalog of the target "db" is not on');
  targets[1].catalog.type = "external";
  settings.ciVariables = { ACCESS_TOKEN_db: { fromEnv: "KEY", protected: false } };
  await sync();
  expect([alive(), stored(), variable("TARGETS").value]).toEqual([[], [SIGNING_KEY], "db web-1"]);
  expect(variable("ACCESS_TOKEN_db")).toMatchObject({ protected: true, environment_scope: "catalog/db" });
  expect(gitlab.requests.filter((request) => !/projects\/(1\/|ops%2Ftree)/.test(request))).toEqual([]);
});

test("renews before expiry, and revokes the old token a day later", async () => {
  const { gitlab, web, sync, settled, variable } = await setUp();
  await sync();
  gitlab.passDays(59);
  await settled();
  gitlab.passDays(1);
  await sync();
  expect(variable("ACCESS_TOKEN_web_1").value).toBe(web.tokens[1].secret);
  gitlab.passDays(0.9);
  await settled();
  expect(web.tokens.map(gitlab.isAlive)).toEqual([true, true]);
  gitlab.passDays(0.1);
  await sync();
  expect(web.tokens.map(gitlab.isAlive)).toEqual([false, true]);
});

test.each([
  ["vanished", ({ web }) => web.tokens.pop()],
  ["was revoked", ({ web }) => (web.tokens[0].revoked = true)],
  ["expired", ({ gitlab }) => gitlab.passDays(100)],
  [
    "lost its variable",
    ({ source }) => (source.variables = source.variables.filter(({ key }) => !key.includes("web"))),
  ],
  ["lost its protection", ({ variable }) => (variable("ACCESS_TOKEN_web_1").protected = false)],
])("replaces a token that %s", async (_, change) => {
  const world = await setUp();
  await world.sync();
  const old = world.web.tokens[0];
  change(world);
  await world.sync();
  const token = world.web.tokens.at(-1);
  expect(token).not.toBe(old);
  expect(world.variable("ACCESS_TOKEN_web_1")).toMatchObject({ value: token.secret, protected: true });
  await world.settled();
});

test("creates files when absent, and removes them on request", async () => {
  const { source, settings, sync, settled } = await setUp();
  source.files = { "ci/old.yml": "old", "ci/kept.yml": "edited" };
  settings.pipelineFiles = { ".gitlab-ci.yml": "given", "ci/old.yml": "{remove}", "ci/kept.yml": "new" };
  await sync();
  expect(source.files).toEqual({ ".gitlab-ci.yml": "given", "ci/kept.yml": "edited" });
  await settled();
});

test("checks variables before it changes anything", async () => {
  const { gitlab, source, settings, sync, variable } = await setUp();
  const env = { GITLAB_TOKEN: PERSONAL_TOKEN };
  await expect(sync({ env })).rejects.toThrow("ciVariables.SIGNING: KEY is not set in the environment");
  await expect(sync({ env: { ...env, KEY: "a b" } })).rejects.toThrow("GitLab masks only");
  expect(source.variables).toEqual([]);
  await sync();
  expect((await sync({ env })).messages).toEqual([
    "SIGNING keeps its value, as the environment has none for it",
  ]);
  expect(variable("SIGNING").value).toBe(SIGNING_KEY);
  settings.ciVariables.TARGETS = "x";
  await expect(sync()).rejects.toThrow("ciVariables.TARGETS: sync sets this variable itself");
  gitlab.addVariable(source, { key: "LATER", value: "x", description: "[content-sync v2 made]" });
  await expect(sync()).rejects.toThrow("marked in format 2");
});

describe.each([
  ["a first run", async () => undefined],
  [
    "a run that renews, moves, removes and revokes",
    async ({ gitlab, source, target, targets, settings, sync }) => {
      const [gone, moved] = ["ops/gone", "ops/moved"].map((path) => gitlab.addProject(path));
      gone.settings.visibility = moved.settings.visibility = "private";
      targets.push(target("gone", gone.path));
      await sync();
      gitlab.passDays(70);
      targets.splice(1, 2, target("db", moved.path));
      source.files["old.yml"] = "old";
      Object.assign(settings, {
        ciVariables: { SIGNING: { fromEnv: "KEY" } },
        pipelineFiles: { "old.yml": "{remove}" },
      });
    },
  ],
])("a failure at each request of %s", (_, prepare) => {
  test.each(["before", "after"])("%s GitLab applied it", async (when) => {
    const world = await setUp();
    const { gitlab, sync } = world;
    await prepare(world);
    const pipeline = world.load();
    const start = structuredClone({ projects: gitlab.projects, now: gitlab.now });
    const secrets = () => world.alive().map(({ secret }) => secret);
    const expectNoneDead = () => expect(secrets()).toEqual(expect.arrayContaining(world.stored()));
    const outcome = () => ({
      keys: world.keys(),
      files: { ...world.source.files },
      catalogs: world.variable("CONTENT_SYNC_CATALOGS").value,
      allowlists: gitlab.projects.map(({ allowlist }) => [...allowlist]),
    });
    const finish = async () => {
      expect((await sync({}, pipeline)).ok).toBe(true);
      expectNoneDead();
      await world.settled(pipeline);
      gitlab.passDays(1);
      await sync({}, pipeline);
      expect(secrets().sort()).toEqual(world.stored().sort());
      return outcome();
    };
    const rewind = () => {
      gitlab.projects.forEach((project, index) =>
        Object.assign(project, structuredClone(start.projects[index])),
      );
      Object.assign(gitlab, { now: start.now, requests: [] });
    };
    rewind();
    await sync({}, pipeline);
    const total = gitlab.requests.length;
    const expected = await finish();
    expect(total).toBeGreaterThan(14);

    for (let failing = 1; failing <= total; failing++) {
      rewind();
      gitlab.intercept = (request, handle) => {
        if (gitlab.requests.length !== failing) return handle();
        // An error page that quotes the request, secrets and all; or an answer that is lost.
        if (when === "before")
          return { status: 502, body: `${request.token} ${JSON.stringify(request.body)}` };
        handle();
        return "drop";
      };
      expect((await sync({}, pipeline)).ok, `request ${failing}`).toBe(false);
      expectNoneDead();
      gitlab.intercept = (_request, handle) => handle();
      expect(await finish(), `request ${failing}`).toEqual(expected);
    }
  });
});

test("has no default host, and takes plain http only on loopback", () => {
  const at = (url) => () => connectionOf({}, { ...ENV, CI_SERVER_URL: url, CI_PROJECT_ID: "7" });
  expect(at(undefined)).toThrow("no GitLab project is named");
  expect(at("http://git.example")).toThrow("would get the token unencrypted");
  expect(at("http://127.0.0.1.example")).toThrow("would get the token unencrypted");
  expect(at("https://git.example/")()).toMatchObject({ url: "https://git.example", project: "7" });
  expect(() => connectionOf({ gitlab: { url: "https://git.example", project: "7" } }, {})).toThrow(
    "GITLAB_TOKEN holds no token",
  );
});

test.each([
  ["https://git.example/lab/a/b/c.git", "a/b/c"],
  ["git@git.example:a/b.git", "a/b"],
  ["ssh://git@git.example:2222/a/b", "a/b"],
  ["https://other.example/lab/a/b.git", undefined],
])("finds the project of %s", (url, path) => {
  expect(projectAt(url, "https://git.example/lab")).toBe(path);
});

test("the command prints its steps and no secret", async () => {
  const { gitlab, root, load, expectNoSecret } = await setUp();
  gitlab.now = new Date();
  load();
  const run = async (args, env = ENV) => {
    const result = await new Promise((resolve) =>
      execFile(
        process.execPath,
        [BIN, "pipeline", "sync", ...args],
        { cwd: root, env },
        (failure, stdout, stderr) => resolve({ status: failure?.code ?? 0, stdout, stderr }),
      ),
    );
    expectNoSecret(result.stdout + result.stderr);
    return result;
  };
  expect((await run(["--dry-run"])).stdout).toContain("would create variable SIGNING\n");
  expect(JSON.parse((await run(["--json"])).stdout)).toMatchObject({ ok: true, applied: 7 });
  expect(await run([])).toEqual({ status: 0, stdout: "GitLab is up to date.\n", stderr: "" });
  expect(await run([], { GITLAB_TOKEN: "stale" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("401"),
  });
  expect((await run([], {})).status).toBe(2);
});
