// Sync's work in the catalogs' projects: their job token allowlists, and what happens when one of them fails.
import { describe, expect, test } from "vitest";
import { setUp } from "./sync-fixture.ts";

/** Answers so in GitLab's place, for the requests whose "METHOD path" matches. */
const failing = (pattern, status) => (request, handle) => {
  if (!pattern.test(`${request.method} ${request.url.pathname}`)) return handle();
  return status === "drop" ? status : { status, body: { message: "No" } };
};
const working = (_, handle) => handle();
const ALL_OF_WEB = /projects\/(ops%2Fweb|2)\b/;

async function withPrivateCatalogs() {
  const world = await setUp();
  world.web.settings.visibility = world.db.settings.visibility = "private";
  return world;
}

describe("the job token allowlist", () => {
  test.each([
    [{ visibility: "private" }, [1]],
    [{ visibility: "internal" }, [1]],
    [{ repository_access_level: "private" }, [1]],
    [{ visibility: "public" }, []],
  ])("of a catalog with %j becomes %j", async (access, expected) => {
    const { web, sync, settled } = await setUp();
    Object.assign(web.settings, access);
    await sync();
    expect(web.allowlist).toEqual(expected);
    await settled();
  });

  test("loses sync's entry with its last target, and keeps one that a person made", async () => {
    const { source, web, db, target, targets, sync, settled, keys } = await withPrivateCatalogs();
    // The person's entry is on the second page.
    const byHand = [...Array.from({ length: 30 }, (_, index) => 100 + index), source.id];
    db.allowlist = [...byHand];
    targets.push(target("web-2", "ops/web"), target("self", "ops/tree"));
    source.settings.visibility = "private";
    expect((await sync()).ok).toBe(true);
    targets.splice(0, 2);
    await sync();
    expect([web.allowlist, db.allowlist]).toEqual([[source.id], byHand]);
    targets.length = 0;
    expect((await sync()).lines).toContain("stop this project's jobs from reading project 2");
    expect([web.allowlist, keys()]).toEqual([[], ["REGION", "SIGNING", "TARGETS"]]);
    await settled();
  });

  test("is left to the user where GitLab has no API for it", async () => {
    const { gitlab, sync, alive } = await withPrivateCatalogs();
    gitlab.intercept = failing(/2\/job_token_scope/, 404);
    expect(await sync()).toMatchObject({
      ok: true,
      messages: [expect.stringContaining("allowlist of ops/web")],
    });
    expect(alive()).toHaveLength(2);
  });
});

describe("a catalog that fails", () => {
  test.each([
    ...[401, 403, 404, 500, "drop"].map((status) => [status, ALL_OF_WEB]),
    [404, /ops%2Fweb/],
    [404, /GET.*2\/access_tokens/],
    [500, /POST.*2\/access_tokens/],
  ])("with %s at %s keeps all that it has, while another is renewed", async (status, pattern) => {
    const { gitlab, source, web, db, sync, settled, variable } = await withPrivateCatalogs();
    await sync();
    const others = () => source.variables.filter(({ key }) => key !== "ACCESS_TOKEN_db");
    const before = structuredClone([web, others()]);
    gitlab.passDays(70);
    gitlab.intercept = failing(pattern, status);
    const { ok, messages } = await sync();
    expect([ok, messages[0]]).toEqual([false, expect.stringMatching(/^cannot .*web-1/)]);
    expect([web, others()]).toEqual(before);
    expect(variable("ACCESS_TOKEN_db").value).toBe(db.tokens[1].secret);

    gitlab.intercept = working;
    expect(await sync()).toMatchObject({ ok: true, applied: 1 });
    await settled();
  });

  test("on the first run leaves the others a pipeline, and the steps that are done come first", async () => {
    const { gitlab, source, sync, keys } = await setUp();
    gitlab.intercept = failing(/POST.*2\/access_tokens/, 403);
    const { ok, lines, applied } = await sync();
    expect([ok, lines.slice(applied)]).toEqual([false, [expect.stringContaining("ACCESS_TOKEN_web_1")]]);
    expect(keys()).toEqual(["ACCESS_TOKEN_db", "CONTENT_SYNC_CATALOGS", "REGION", "SIGNING", "TARGETS"]);
    expect(Object.keys(source.files)).toEqual([".gitlab-ci.yml"]);
  });

  test("does not keep another from being cleared", async () => {
    const { gitlab, db, targets, sync } = await withPrivateCatalogs();
    await sync();
    targets.pop();
    gitlab.intercept = failing(ALL_OF_WEB, 500);
    await sync();
    expect([db.allowlist, db.tokens[0].revoked]).toEqual([[], true]);
  });

  test("keeps its token in the old scope until one is stored in the new", async () => {
    const { gitlab, source, web, db, sync, stored } = await setUp();
    await sync();
    source.files[".gitlab-ci.yml"] = "mine: {script: make}\n";
    gitlab.intercept = failing(/POST.*2\/access_tokens/, 500);
    await sync();
    expect(stored()).toEqual([web.tokens[0].secret, db.tokens[1].secret]);
  });

  test.each([ALL_OF_WEB, /DELETE.*projects\/2\//])(
    "at %s after its target has gone is cleared later",
    async (pattern) => {
      const { gitlab, web, targets, sync, settled } = await withPrivateCatalogs();
      await sync();
      targets.shift();
      gitlab.intercept = failing(pattern, 500);
      expect((await sync()).ok).toBe(false);
      gitlab.intercept = working;
      await sync();
      expect([web.allowlist, web.tokens[0].revoked]).toEqual([[], true]);
      await settled();
    },
  );
});

test("a deleted former catalog is forgotten", async () => {
  const { gitlab, targets, sync, settled, variable } = await withPrivateCatalogs();
  await sync();
  targets.pop();
  gitlab.projects.pop();
  expect(await sync()).toMatchObject({
    ok: true,
    messages: expect.arrayContaining([expect.stringContaining("project 3, cannot be found")]),
  });
  expect([variable("CONTENT_SYNC_CATALOGS").value, variable("CONTENT_SYNC_ALLOWLISTS").value]).toEqual([
    "2",
    "2",
  ]);
  await settled();
});

test("no more tokens are made once one cannot be stored", async () => {
  const { gitlab, sync, alive } = await setUp();
  gitlab.intercept = (request, handle) =>
    request.body.key?.startsWith("ACCESS_TOKEN") ? { status: 500, body: "" } : handle();
  expect([(await sync()).ok, alive().length]).toEqual([false, 1]);
});
