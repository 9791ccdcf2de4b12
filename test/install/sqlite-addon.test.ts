/** @module-tag slow */
// The package's real install script runs here. It downloads the checkout's addon from a server on the loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { runAsync } from "../support/process.ts";
import { describeWith } from "../support/tools.ts";
import { scratch, writeFiles } from "../support/tree.ts";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const SQLITE = "node_modules/better-sqlite3";
const ADDON = "build/Release/better_sqlite3.node";
const QUERY = ["bin/content.js", "changes", "query", "openssh", "--json"];
const NOTICE = /^Installing SQLite for the change index, once\./;

/** A clone as `npm start` leaves it, on a machine that has npm but no compiler. */
async function cloneWithoutAddon() {
  const root = scratch();
  for (const name of [
    "package.json",
    "assets",
    "bin",
    "dist",
    "content",
    "content.yml",
    "controls",
    "products",
  ])
    cpSync(join(CHECKOUT, name), join(root, name), { recursive: true });
  for (const name of ["package.json", "binding.gyp", "deps", "lib", "src"])
    cpSync(join(CHECKOUT, SQLITE, name), join(root, SQLITE, name), { recursive: true });
  for (const name of [".bin", "bindings"])
    symlinkSync(join(CHECKOUT, "node_modules", name), join(root, "node_modules", name));
  const tools = scratch();
  for (const name of ["node", "npm", "sh", "bash", "dirname", "git"])
    symlinkSync(
      execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim(),
      join(tools, name),
    );

  const archive = execFileSync("tar", ["-cz", ADDON], { cwd: join(CHECKOUT, SQLITE), maxBuffer: Infinity });
  const mirror = { downloads: 0, answer: (response) => response.end(archive) };
  const server = createServer((_, response) => {
    mirror.downloads += 1;
    mirror.answer(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const address = `http://127.0.0.1:${server.address()["port"]}`;

  const env = {
    PATH: tools,
    HOME: scratch(),
    npm_config_better_sqlite3_binary_host: address,
    npm_config_disturl: address,
    npm_config_update_notifier: "false",
  };
  const node = (args) => runAsync("node", process.execPath, args, { cwd: root, env });
  return { root, env, server, mirror, node, buildDir: join(root, SQLITE, "build") };
}

function expectAnswer({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).declared).not.toEqual([]);
}

describeWith(["git"], "without SQLite's addon", () => {
  test("a build does not install it", async () => {
    const { node, mirror } = await cloneWithoutAddon();
    expect(await node(["bin/content.js", "build", "-p", "rhel9"])).toMatchObject({ status: 0, stderr: "" });
    expect(mirror.downloads).toBe(0);
  });

  test("queries that start at once install it once, and say so on stderr", async () => {
    const { node, mirror, server, buildDir } = await cloneWithoutAddon();
    // The download outlasts the time after which an untouched lock counts as abandoned.
    const { answer } = mirror;
    mirror.answer = (response) => setTimeout(answer, 7000, response);
    const first = node(QUERY);
    await once(server, "request");
    const results = await Promise.all([first, node(QUERY), node(QUERY)]);
    results.forEach(expectAnswer);
    expect(results[0].stderr).toMatch(NOTICE);
    expect(mirror.downloads).toBe(1);
    expect(readdirSync(buildDir)).toEqual(["Release"]);
    expect((await node(QUERY)).stderr).not.toMatch(NOTICE);
  });

  test("the library installs it in silence", async () => {
    const { node } = await cloneWithoutAddon();
    const program = `
      import { changes } from "./dist/library.js";
      console.log(JSON.stringify(await changes({ root: ".", name: "openssh" })));`;
    const result = await node(["--input-type=module", "--eval", program]);
    expectAnswer(result);
    expect(result.stderr).toBe("");
  });

  test("the run after one that was killed installs it, and clears up", async () => {
    const { root, env, node, mirror, server, buildDir } = await cloneWithoutAddon();
    const { answer } = mirror;
    mirror.answer = () => undefined;
    const victim = spawn(process.execPath, QUERY, { cwd: root, env, detached: true, stdio: "ignore" });
    await once(server, "request");
    process.kill(-victim.pid, "SIGKILL");
    await once(victim, "exit");
    expect(readdirSync(buildDir)).toContain("installing.lock");

    mirror.answer = answer;
    expectAnswer(await node(QUERY));
    expect(readdirSync(buildDir)).toEqual(["Release"]);
  });

  test("with no download and no compiler, the error names what to install", async () => {
    const { node, mirror, buildDir } = await cloneWithoutAddon();
    mirror.answer = (response) => response.writeHead(404).end();
    const { status, stderr } = await node(QUERY);
    expect(stderr).toContain("SQLite's addon could be neither downloaded nor compiled");
    expect(stderr).toContain("Could not find any Python installation");
    expect(stderr).toContain("apt-get install python3 make g++");
    expect(status).toBe(2);
    expect(readdirSync(buildDir)).toEqual([]);
  });

  test("a damaged one is reported, with the folder to delete", async () => {
    const { root, node, buildDir } = await cloneWithoutAddon();
    writeFiles(root, { [`${SQLITE}/${ADDON}`]: "damaged" });
    const { status, stderr } = await node(QUERY);
    expect(stderr).toContain("cannot load SQLite's addon");
    expect(stderr).toContain(`delete ${buildDir},`);
    expect(status).toBe(2);
  });
});

describeWith(["root", "git"], "without SQLite's addon, in a read-only package", () => {
  test("the error names the folder", async () => {
    const { root } = await cloneWithoutAddon();
    const script = `mount --bind -o ro ${SQLITE} ${SQLITE} && exec "$@"`;
    const args = ["--mount", "--net", "sh", "-c", script, "sh", process.execPath, ...QUERY];
    const { status, stderr } = await runAsync("the query", "unshare", args, { cwd: root });
    expect(stderr).toContain(`cannot install SQLite's addon in ${join(root, SQLITE)}: EROFS`);
    expect(status).toBe(2);
  });
});
