// How sync meets what differs between GitLab instances and projects: age, caps, tiers and the CI file's place.
import { describe, expect, test } from "vitest";
import { generateCi } from "../../../src/delivery/pipeline/generate.ts";
import { loadPipeline } from "../../../src/delivery/pipeline/settings.ts";
import { Tree } from "../../../src/tree/tree.ts";
import { setUp } from "./sync-fixture.ts";

const isTokenRequest = ({ method, url }) => method === "POST" && url.pathname.endsWith("/access_tokens");

test("a GitLab that drops descriptions is refused, and nothing is left behind", async () => {
  const { gitlab, source, sync, alive } = await setUp();
  gitlab.keepsDescriptions = false;
  const byHand = { ...gitlab.addVariable(source, { key: "REGION", value: "south" }) };
  gitlab.addVariable(source, {
    key: "CONTENT_SYNC_PROBE",
    value: "left",
    environment_scope: "pipeline-sync",
  });
  expect(await sync()).toMatchObject({
    ok: false,
    messages: [expect.stringContaining("it needs 16.2 or later")],
  });
  expect([source.variables, source.files, alive()]).toEqual([[byHand], {}, []]);
});

describe("a cap on a token's life", () => {
  test.each([
    [30, [0, 20]],
    [7, [0, 4, 8, 12, 16, 20]],
  ])("of %i days shrinks the renewal window with it", async (cap, expected) => {
    const { gitlab, web, targets, sync, settled, variable } = await setUp();
    targets.pop();
    gitlab.longestTokenLife = cap;
    const renewals = [];
    for (let day = 0; day < 22; day++) {
      const before = web.tokens.length;
      expect((await sync()).ok).toBe(true);
      if (web.tokens.length > before) renewals.push(day);
      gitlab.passDays(1);
      // The stored token lasts until the next daily run.
      expect(web.tokens.filter(gitlab.isAlive).at(-1).secret).toBe(variable("ACCESS_TOKEN_web_1").value);
    }
    expect(renewals).toEqual(expected);
    await settled();
  });

  const refusing = (last, message) => (request, handle) =>
    isTokenRequest(request) && request.body.expires_at > last ? { status: 400, body: { message } } : handle();
  const cutting = (request, handle) => {
    if (isTokenRequest(request)) request.body.expires_at = "2030-01-11";
    return handle();
  };

  test.each([
    ["that names its days", refusing("2030-02-15", "Expires at must expire in 45 days"), "2030-02-15"],
    [
      "that refuses the date it names",
      refusing("2030-01-20", "Expiry must be before 2030-01-21"),
      "2030-01-20",
    ],
    ["that it does not name", refusing("2030-01-21", "the expiry date is too late"), "2030-01-15"],
    ["of one day", refusing("2030-01-02", "the expiry date is too late"), "2030-01-02"],
    ["that it applies in silence", cutting, "2030-01-11"],
  ])("is met on a server %s", async (_, intercept, expires) => {
    const { gitlab, web, sync, settled } = await setUp();
    gitlab.intercept = intercept;
    const { ok, steps } = await sync();
    expect([ok, web.tokens]).toMatchObject([true, [{ expires_at: expires }]]);
    expect(steps).toContainEqual(expect.objectContaining({ target: "web-1", expires }));
    await settled();
  });
});

test("a tier without project tokens gets advice that works, and all else", async () => {
  const { gitlab, source, web, targets, settings, sync, settled, keys } = await setUp();
  web.settings.visibility = "private";
  targets.pop();
  const message = "400 Bad request - User does not have permission to create project access token";
  gitlab.intercept = (request, handle) =>
    isTokenRequest(request) ? { status: 400, body: { message } } : handle();
  expect(await sync()).toMatchObject({
    ok: false,
    diagnostics: [
      { notes: [expect.stringContaining("paid tier"), expect.stringContaining("type: unmanaged")] },
    ],
  });
  expect(gitlab.requests.filter((request) => /^POST.*access_tokens/.test(request))).toHaveLength(1);
  expect(Object.keys(source.files)).toEqual([".gitlab-ci.yml"]);

  targets[0].catalog.type = "unmanaged";
  settings.ciVariables = { ACCESS_TOKEN_web_1: { fromEnv: "KEY" } };
  expect((await sync()).ok).toBe(true);
  expect(keys()).toEqual(["ACCESS_TOKEN_web_1", "CONTENT_SYNC_ALLOWLISTS", "TARGETS"]);
  expect(web.allowlist).toEqual([source.id]);
  await settled();
});

describe("ci_config_path", () => {
  const scopeIn = ({ variable }) => variable("ACCESS_TOKEN_db").environment_scope;

  test.each([
    ["", ".gitlab-ci.yml"],
    ["ci/main.yml", "ci/main.yml"],
    ["./ci/me@home.yml", "ci/me@home.yml"],
  ])("%j has the pipeline committed as %s", async (setting, path) => {
    const world = await setUp();
    world.source.settings.ci_config_path = setting;
    expect((await world.sync()).messages).toEqual([]);
    expect([world.source.files, scopeIn(world)]).toEqual([
      { [path]: generateCi(world.load()) },
      "catalog/db",
    ]);
    await world.settled();
  });

  test.each([
    ["lint: {script: make}", [expect.stringContaining("neither reviews nor publishes")]],
    ["include: ci/content.yml", []],
    ["ship: {script: content pipeline publish db --push}", []],
  ])("the hand-made file %j is warned of only if it cannot run the jobs", async (text, messages) => {
    const world = await setUp();
    world.source.files[".gitlab-ci.yml"] = text;
    expect((await world.sync()).messages).toEqual(messages);
  });

  test.each(["https://ci.example/main.yml", "main.yml@ops/ci", "ci/main.yaml@ops/ci:stable"])(
    "%s is not ours to write",
    async (setting) => {
      const world = await setUp();
      world.source.settings.ci_config_path = setting;
      expect(await world.sync()).toMatchObject({
        ok: true,
        messages: [
          expect.stringContaining(`GitLab takes the pipeline from ${setting}, which sync does not write`),
        ],
      });
      expect([world.source.files, scopeIn(world)]).toEqual([{}, "*"]);
    },
  );

  test.each([
    ["ci/main.yml", "include: [.gitlab-ci.yml]\n", "catalog/db"],
    ["main.yml@ops/ci", "", "catalog/db"],
    ["ci/main.yml", "mine: {script: make}\n", "*"],
  ])("%s with %j, beside a generated file, scopes tokens to %s", async (setting, text, scope) => {
    const world = await setUp();
    await world.sync();
    world.source.settings.ci_config_path = setting;
    world.source.files["ci/main.yml"] = text;
    await world.sync();
    expect([world.source.files["ci/main.yml"], scopeIn(world)]).toEqual([text, scope]);
  });

  test("is named in the advice for an outdated file, which a new target does not call for", async () => {
    const { source, root, target, targets, settings, load, sync, variable } = await setUp();
    source.settings.ci_config_path = "ci/main.yml";
    targets[1].enableCompilePipeline = false;
    await sync();
    targets[1].enableCompilePipeline = true;
    targets.push(target("web-2", "ops/web"));
    expect([(await sync()).messages, variable("TARGETS").value]).toEqual([[], "db web-1 web-2"]);

    settings.image = "node:22";
    expect((await sync({}, { ...load(), folder: "my tree" })).messages).toEqual([
      `ci/main.yml on main is out of date; run "content pipeline generate --out ci/main.yml --root 'my tree'" at the top of the repository and commit it`,
    ]);
    source.files = {};
    await sync({}, loadPipeline(new Tree(root, {}), { python: false }));
    expect(source.files["ci/main.yml"]).toContain("content --no-python pipeline publish db");
  });
});
