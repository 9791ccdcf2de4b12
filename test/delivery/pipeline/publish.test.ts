import { execFile, spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { loginFor } from "../../../src/delivery/pipeline/remote.ts";
import { BIN, content } from "../../support/cli.ts";
import { describeWith } from "../../support/tools.ts";
import { profile, scratch, writeFiles } from "../../support/tree.ts";
import { makeSite, settings, WITHOUT_BAR } from "./fixture.ts";

const PUSH = ["pipeline", "publish", "web-1", "--push"];
const SECRET = "not-a-real-secret-4711";
const GIT = spawnSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).stdout.trim();
const publish = ({ root }, env = {}) => content(root, PUSH, { env: { SOURCE_DATE_EPOCH: "", ...env } });
const holders = (...dirs) => spawnSync("grep", ["-rl", SECRET, ...dirs], { encoding: "utf8" }).stdout;

/** Puts a script on the path in place of a program. It logs its arguments first. */
function wrap(name, body) {
  const dir = writeFiles(scratch(), {
    [name]: `#!/bin/sh\nhere=$(dirname "$0")\necho "$*" >>"$here/log"\n${body}\n`,
  });
  chmodSync(`${dir}/${name}`, 0o755);
  return { dir, env: { PATH: `${dir}:${process.env.PATH}` }, log: () => readFileSync(`${dir}/log`, "utf8") };
}

describeWith(["git"], "pipeline publish", () => {
  test("commits only a change, names its source, and removes only its own files", () => {
    const site = makeSite();
    site.push({ "web-1/README": "Ours", ".gitignore": "*.xml" });
    const source = site.commit("More", { "products/acme/profiles/extra.profile": profile(["foo"]) });
    expect(content(site.root, PUSH.slice(0, -1)).stdout).toContain("--push publishes it");
    expect(site.catalog("rev-list", "--count", "main")).toBe("1");
    expect(publish(site)).toMatchObject({ status: 0, stderr: "" });
    expect(site.catalog("log", "-1", "--format=%B")).toBe(
      `Compile web-1 from ${source.slice(0, 12)}\n\nSource-Commit: ${source}`,
    );
    expect(site.catalog("ls-tree", "-r", "main")).toContain("extra");

    site.commit("A day later", { "NOTES.md": "Same output" });
    expect(publish(site).stdout).toBe("web-1: the catalog is up to date\n");

    site.commit("Less", { "products/acme/profiles/extra.profile": null });
    expect(publish(site)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("check profile-removed, subject extra"),
    });
    expect(site.catalog("rev-list", "--count", "main")).toBe("2");
    site.commit("Accept", {
      "accepted-breaks.yml": "accepted:\n- {check: profile-removed, subject: extra, reason: Unused}\n",
    });
    publish(site);
    expect(site.catalog("rev-list", "--count", "main")).toBe("3");
    expect(site.catalog("ls-tree", "-r", "main")).not.toContain("extra");
    expect(site.catalog("show", "main:web-1/README")).toBe("Ours");
    expect(site.catalog("show", "main:web-1/ssg-acme-ds.xml")).toContain("2020-01-05");
  });

  test.each([
    [{ "web-1/ssg-acme-ds.xml": "Ours" }, "web-1/ssg-acme-ds.xml is in the way"],
    [{ "web-1": "A file" }, "web-1 is in the way"],
    [{ "web-1/.content-files.json": '{"target":"db","time":0,"files":[]}' }, 'belongs to the target "db"'],
    [{ "web-1/.content-files.json": '{"target":"web-1","time":0,"files":["../x"]}' }, "is damaged"],
  ])("leaves %j alone", (files, message) => {
    const site = makeSite();
    site.push(files);
    expect(publish(site)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(site.catalog("rev-list", "--count", "main")).toBe("1");
  });

  test("finds a break whatever the folder's name, the object format and the user's settings", () => {
    const site = makeSite();
    const bare = `${scratch()}/wide.git`;
    site.git("init", "--quiet", "--bare", "--object-format=sha256", bare);
    site.commit("Move", {
      "content.yml": settings(bare, [{ id: "web-1", catalog: { url: bare, folder: "prüfung" } }]),
    });
    const env = {
      GIT_CONFIG_COUNT: "1",
      GIT_CONFIG_KEY_0: "safe.bareRepository",
      GIT_CONFIG_VALUE_0: "explicit",
    };
    expect(content(site.root, PUSH, { env })).toMatchObject({ status: 0, stderr: "" });
    site.commit("Remove a rule", WITHOUT_BAR);
    expect(content(site.root, ["pipeline", "review", "web-1"], { env }).stdout).toContain(
      "break[rule-removed]",
    );
    expect(content(site.root, PUSH, { env }).status).toBe(1);
    expect(site.git("--git-dir", bare, "rev-list", "--count", "main")).toBe("1");
  });

  test("retries a lost race on top of the winner", () => {
    const site = makeSite();
    site.push({ README: "First" });
    site.push({ README: "Winner" }, "rival/main");
    const git = wrap(
      "git",
      `case "$*" in *" push "*) ${GIT} -C ${site.bare} update-ref refs/heads/main refs/rival/main;; esac\nexec ${GIT} "$@"`,
    );
    expect(publish(site, git.env).status).toBe(0);
    expect(site.catalog("rev-parse", "main^")).toBe(site.catalog("rev-parse", "refs/rival/main"));
    expect(site.catalog("show", "main:README")).toBe("Winner");
    expect(git.log().match(/ push /g)).toHaveLength(2);
    expect(git.log()).not.toMatch(/--force| \+\w/);
  });

  test("a token reaches the server, and no log, argument or file", async () => {
    const server = createServer(async (request, response) => {
      const input = await buffer(request);
      if (request.headers.authorization !== `Basic ${btoa(`oauth2:${SECRET}`)}`)
        return response.writeHead(401, { "WWW-Authenticate": "Basic" }).end();
      const [PATH_INFO, QUERY_STRING = ""] = request.url.split("?");
      const env = {
        ...{
          PATH_INFO,
          QUERY_STRING,
          REQUEST_METHOD: request.method,
          CONTENT_TYPE: request.headers["content-type"],
        },
        ...{ GIT_PROJECT_ROOT: dirname(site.bare), GIT_HTTP_EXPORT_ALL: "1", REMOTE_USER: "ci" },
      };
      const { stdout } = spawnSync(GIT, ["http-backend"], { input, env });
      response.writeHead(200, { "Content-Type": /Content-Type: (.*)/.exec(String(stdout))[1] });
      response.end(stdout.subarray(stdout.indexOf("\r\n\r\n") + 4));
    });
    await new Promise((done) => server.listen(0, "127.0.0.1", done));
    onTestFinished(() => server.close());
    const site = makeSite(() => `http://127.0.0.1:${server.address().port}/catalog.git`);
    site.push({ README: "First" });
    const git = wrap("git", `exec ${GIT} "$@"`);
    const HOME = writeFiles(scratch(), { ".gitconfig": "[credential]\nhelper = store\n" });
    const tracing = { GIT_TRACE_CURL: `${HOME}/trace`, GIT_TRACE_REDACT: "0" };
    const run = (token) =>
      promisify(execFile)(process.execPath, [BIN, ...PUSH], {
        cwd: site.root,
        env: { ...git.env, ...tracing, HOME, ACCESS_TOKEN_web_1: token },
      }).catch((failure) => failure);

    const [refused, accepted] = [await run(`${SECRET}-old`), await run(SECRET)];
    expect(refused.stderr).toContain("Authentication failed");
    expect(accepted.stdout).toContain("pushed");
    expect(site.catalog("rev-list", "--count", "main")).toBe("2");
    expect(refused.stderr + accepted.stderr + accepted.stdout + git.log()).not.toContain(SECRET);
    expect(holders(site.root, HOME)).toBe("");
    expect(existsSync(`${HOME}/trace`)).toBe(false);
  });

  test("SSH gets its key in a private file, which is then removed", () => {
    const site = makeSite((bare) => `ssh://git@127.0.0.1${bare}`);
    const ssh = wrap(
      "ssh",
      `for word; do [ "$last" = -i ] && cp -p "$word" "$here/key" && stat -c %a "$word" >"$here/mode"; last=$word; done\nexec sh -c "$last"`,
    );
    const TMPDIR = scratch();
    const { status, stdout, stderr } = publish(site, { ...ssh.env, TMPDIR, CATALOG_SSH_KEY: SECRET });
    expect(status).toBe(0);
    expect(site.catalog("rev-list", "--count", "main")).toBe("1");
    expect(["key", "mode"].map((name) => readFileSync(`${ssh.dir}/${name}`, "utf8"))).toEqual([
      `${SECRET}\n`,
      "600\n",
    ]);
    expect(ssh.log()).toContain("StrictHostKeyChecking=yes");
    expect(stdout + stderr + ssh.log()).not.toContain(SECRET);
    expect(holders(site.root, TMPDIR)).toBe("");
  });

  test("a review honours accepted breaks, and reports a tree that does not build", () => {
    const site = makeSite();
    publish(site);
    const review = () => content(site.root, ["pipeline", "review", "web-1"]);
    const accepted = "accepted:\n- {check: rule-removed, subject: bar, product: acme, reason: Obsolete}\n";
    writeFiles(site.root, { ...WITHOUT_BAR, "accepted-breaks.yml": accepted });
    expect(review()).toMatchObject({ status: 0, stdout: expect.stringContaining("accepted[rule-removed]") });
    expect(
      JSON.parse(content(site.root, ["pipeline", "review", "web-1", "--json"]).stdout).review,
    ).toMatchObject({
      ok: true,
      products: [{ id: "acme", rules: [{ id: "bar", state: "removed" }] }],
    });
    for (const file of ["review.md", "review.html"])
      expect(readFileSync(`${site.root}/build/review/web-1/${file}`, "utf8")).toContain("Obsolete");
    writeFiles(site.root, { "products/acme/profiles/base.profile": profile(["fooo"]) });
    expect(review().status).toBe(1);
    expect(
      JSON.parse(readFileSync(`${site.root}/build/review/web-1/code-quality.json`, "utf8")),
    ).toMatchObject([
      { severity: "blocker", location: { path: "products/acme/profiles/base.profile", lines: { begin: 4 } } },
    ]);
  });

  test("needs both switches", () => {
    const site = makeSite();
    writeFiles(site.root, { "content.yml": settings(site.bare, undefined, { enabled: false }) });
    expect(publish(site)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the pipeline is off"),
    });
  });
});

test("the job's token goes only to its own GitLab, and no token goes unencrypted", () => {
  const env = { CI_JOB_TOKEN: "job", CI_SERVER_URL: "https://a.example", TOKEN: "own" };
  expect(loginFor({ url: "https://a.example/c.git" }, "NONE", env).token).toBe("job");
  expect(loginFor({ url: "https://b.example/c.git" }, "NONE", env)).toBeUndefined();
  expect(() => loginFor({ url: "http://b.example/c.git" }, "TOKEN", env)).toThrow("unencrypted");
});
