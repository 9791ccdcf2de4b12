import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { load } from "../../dist/library.js";
import { describeWith } from "../support/tools.ts";
import { rule, writeFiles } from "../support/tree.ts";
import {
  DROP_ACCEPTED,
  restoreCatalog,
  restoreGitlab,
  restoreIndex,
  restoreTrees,
  resultOf,
  runJson,
  storedJson,
} from "./stored.ts";

/** What the release answered. Today's answers may have more keys, but no other values. */
const ANSWERS = storedJson("answers.json");

const read = (folder, path) => readFileSync(join(folder, path), "utf8");

describeWith(["git"], "the stored trees", () => {
  test.each([
    ["base", "acme"],
    ["base", "zeta"],
    ["site", "acme"],
    ["site", "site9"],
  ])("%s gives %s the same rules, profiles and warnings", async (tree, product) => {
    const loaded = await load({ root: restoreTrees()[tree], product });
    expect(loaded).toMatchObject(ANSWERS[`load ${tree} ${product}`]);
  });

  test("their variants come out the same", () => {
    expect(resultOf(runJson(restoreTrees().base, "rule split"))).toMatchObject(ANSWERS["rule split"]);
  });

  test("the layer's old forms still reach the fixes, and migrate still rewrites them", () => {
    const { site } = restoreTrees();
    expect(resultOf(runJson(site, "build -p site9")).diagnostics).toHaveLength(6);
    const script = read(site, "build/bash/site9-script-site.sh");
    expect(script).toContain('echo "Banner Port 2222" >>/etc/site.conf');
    expect(script).toContain('echo "Motd yes" >>/etc/site.conf');
    expect(script).toContain('echo "Idle 600" >>/etc/site.conf');
    expect(script).toContain("sed -i s/^Challenge/Interactive/ /etc/daemon.conf");

    resultOf(runJson(site, "migrate"));
    expect(resultOf(runJson(site, "build -p site9")).diagnostics).toEqual([]);
    expect(read(site, "build/bash/site9-script-site.sh")).toBe(script);
  });
});

describeWith(["git"], "the stored change index", () => {
  test("is sound, and gives the same answers", () => {
    const trees = restoreTrees();
    restoreIndex(trees);
    for (const line of ["changes index", "changes query daemon", "changes query daemon --grep timeout"])
      expect(resultOf(runJson(trees.base, line))).toMatchObject(ANSWERS[line]);
  });

  test("gains the text of the changes that it has", () => {
    const trees = restoreTrees();
    const search = (flags = "") => resultOf(runJson(trees.base, `changes search title${flags}`)).changes;
    restoreIndex(trees);
    expect(search().filter(({ found }) => found.includes("edits"))).not.toEqual([]);
    expect(search()).toEqual(search(" --db build/fresh.sqlite"));
  });

  test("is read and added to, not rebuilt", () => {
    const trees = restoreTrees();
    // Git does not know this author, so only the stored row can give the name.
    const index = new Database(restoreIndex(trees));
    expect(index.pragma("user_version", { simple: true })).toBe(3);
    index.exec(`UPDATE changes SET authors = '["Stored"]' WHERE pr = 2`).close();
    const authors = () =>
      resultOf(runJson(trees.base, "changes query daemon_login")).changes.flatMap((change) => change.authors);

    expect(authors()).toEqual(["Stored", "Author"]);
    const fix = "base/content/guide/daemon/daemon_login/bash/shared.sh";
    trees.commit("Add a fix", { [fix]: "# platform = multi_platform_all\ntrue\n" }, "Later");
    expect(authors()).toEqual(["Later", "Stored", "Author"]);
    resultOf(runJson(trees.base, "changes index --rebuild"));
    expect(authors()).toEqual(["Later", "Author", "Author"]);
  });
});

describeWith(["git"], "the stored baselines", () => {
  test("lint's covers the same findings, and no new one", () => {
    const { base } = restoreTrees();
    const lint = () => runJson(base, "lint --baseline lint-baseline.json");
    expect(resultOf(lint())).toMatchObject({ findings: [], baselined: 2, gone: 0 });
    writeFiles(base, { "content/guide/daemon/daemon_unused/rule.yml": rule() });
    const { findings, ...counts } = resultOf(lint(), 1);
    expect(counts).toMatchObject({ baselined: 2, gone: 0 });
    expect(new Set(findings.map(({ subject }) => subject))).toEqual(new Set(["daemon_unused"]));
  });

  test("lint's findings keep the fingerprints by which code scanning knows them", () => {
    expect(resultOf(runJson(restoreTrees().base, "lint"), 1)).toMatchObject(ANSWERS.lint);
  });

  test("the stable profile's passes the same tree, and stops a break", () => {
    const { base, git } = restoreTrees();
    const build = () => runJson(base, "build -p acme --strict --only datastream");
    expect(resultOf(build()).diagnostics).toEqual([]);
    expect(git("status", "--porcelain")).toBe("");
    writeFiles(base, { "content/guide/daemon/daemon_banner/ansible": null });
    expect(resultOf(build(), 1).diagnostics).toMatchObject([
      { code: "stable", severity: "error", message: expect.stringContaining("daemon_banner") },
    ]);
  });
});

describeWith(["git"], "the stored catalog", () => {
  test("holds a data stream that today's build replaces with nothing for users to notice", () => {
    const trees = restoreTrees();
    restoreCatalog(trees);
    const review = resultOf(runJson(trees.base, "pipeline review web"));
    expect(review).toMatchObject({ compatible: true, findings: [] });
    writeFiles(trees.base, { "products/acme/profiles/minimal.profile": null });
    const { findings } = resultOf(runJson(trees.base, "pipeline review web"), 1);
    expect(findings).toMatchObject([{ check: "profile-removed", subject: "minimal" }]);
  });

  test("keeps its layout, and its record still tells which files publish may remove", () => {
    const trees = restoreTrees();
    const catalog = restoreCatalog(trees);
    const stored = catalog("rev-parse", "main");
    trees.commit("Drop a profile", { "base/products/acme/profiles/minimal.profile": null, ...DROP_ACCEPTED });
    resultOf(runJson(trees.base, "pipeline publish web --push"));
    const removed = catalog("diff", "--name-only", "--no-renames", "--diff-filter=D", stored, "main");
    expect(catalog("rev-parse", "main^")).toBe(stored);
    expect(removed.split("\n")).toEqual([
      "web/ansible/acme-playbook-minimal.yml",
      "web/bash/acme-script-minimal.sh",
      "web/guides/ssg-acme-guide-minimal.html",
    ]);
  });
});

describeWith(["git"], "the stored marks in GitLab", () => {
  test("leave sync nothing to do, but to say that the jobs can be made anew", async () => {
    const { sync } = await restoreGitlab(restoreTrees());
    expect(resultOf(await sync())).toMatchObject({
      steps: [],
      diagnostics: [
        { severity: "warning", message: expect.stringContaining(".gitlab-ci.yml on main is out of date") },
      ],
    });
  });

  test("tell what sync made, which goes, from what it adopted or never owned, which stays", async () => {
    const trees = restoreTrees();
    const { source, catalog, sync } = await restoreGitlab(trees);
    writeFiles(trees.base, { "content.yml": "compilePipeline: { enabled: false }\n" });
    resultOf(await sync());
    expect(source.variables).toMatchObject([
      { key: "TEAM", value: "platform", description: "Who is on call" },
      { key: "UNRELATED" },
    ]);
    expect(catalog.tokens).toMatchObject([
      { name: "by hand", revoked: false },
      { name: "content-sync/v1/1/web", revoked: true },
    ]);
  });
});
