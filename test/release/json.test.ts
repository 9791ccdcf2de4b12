// Each command runs on the stored trees. Its exit code is held here, and its keys in offered/json/.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeWith } from "../support/tools.ts";
import { profile, writeFiles } from "../support/tree.ts";
import { expectStillOffered, keyPathsOf } from "./offered.ts";
import {
  DROP_ACCEPTED,
  emptyGitlab,
  restoreCatalog,
  restoreGitlab,
  restoreTrees,
  resultOf,
  runJson,
} from "./stored.ts";

const GUIDE = "content/guide/daemon";
const KUBERNETES = "export kubernetes -p acme --profile server --enforce";

const expectKeys = (list, result) => expectStillOffered(`json/${list}`, keyPathsOf(result));

/** The list of keys, the exit code, the tree to run in, and the command line. */
const RUNS = [
  ["build", 0, "site", "build -p acme site9"],
  ["changes-impact", 0, "base", "changes impact daemon --from 8.0 --to 9.2 -p acme"],
  ["changes-index", 0, "base", "changes index"],
  ["changes-query", 0, "base", "changes query daemon"],
  ["changes-query-rule", 0, "base", "changes query daemon_login"],
  ["changes-record", 0, "base", "changes record daemon --version 9.1 --kind config-moved --summary Moved."],
  ["changes-report", 0, "base", "changes report"],
  ["compat-against", 0, "site", "compat -p site9 --against acme"],
  ["complete", 0, "base", "complete -- build --product a"],
  ["completion", 0, "base", "completion bash"],
  ["component-list", 0, "base", "component list"],
  ["component-show", 0, "base", "component show daemon"],
  ["export-espejote", 0, "site", `${KUBERNETES} espejote`],
  ["export-resource-locker", 0, "base", `${KUBERNETES} resource-locker -t web`],
  ["init", 0, "base", "init ../../layer --extends . -p acme"],
  ["lint", 1, "site", "lint"],
  ["lint-baseline", 0, "base", "lint --format json --baseline lint-baseline.json"],
  ["lint-fix", 0, "base", "lint --fix --dry-run"],
  ["lint-sarif", 1, "base", "lint --format sarif"],
  ["migrate", 0, "site", "migrate --dry-run"],
  ["pipeline-generate", 0, "base", "pipeline generate"],
  ["pipeline-generate-check", 1, "base", "pipeline generate --check"],
  ["product-show", 0, "site", "product show site9 --explain daemon_file"],
  ["product-show-target", 0, "base", "product show acme -t web --explain daemon:port"],
  ["rule-extend", 0, "base", "rule extend daemon_dropin -p zeta --dry-run"],
  ["rule-new", 0, "base", "rule new daemon_quiet -t option --var key=Quiet --var value=yes"],
  ["rule-rename", 0, "base", "rule rename daemon_spare daemon_extra --dry-run"],
  ["rule-show", 0, "site", "rule show daemon_idle -p acme"],
  ["rule-show-merged", 0, "base", "rule show daemon_dropin -p acme"],
  ["rule-show-refined", 0, "base", "rule show daemon_banner"],
  ["rule-show-split", 0, "base", "rule show daemon_login -p acme"],
  ["rule-split", 0, "base", "rule split daemon_spare --at package[daemond]>=9.5 --dry-run"],
  ["rule-split-overview", 0, "base", "rule split"],
  ["schema-write", 0, "base", "schema write"],
];

describeWith(["git"], "the keys and the exit code of", () => {
  test.each(RUNS)("%s", (list, status, tree, line) => {
    expectKeys(list, resultOf(runJson(restoreTrees()[tree], line), status));
  });

  test("a tree with a mistake", () => {
    const { base } = restoreTrees();
    writeFiles(base, { "products/acme/profiles/minimal.profile": profile(["daemon_baner"]) });
    expectKeys("build-failed", resultOf(runJson(base, "build -p acme"), 1));
    expectKeys("content-error", resultOf(runJson(base, "component show daemon"), 1));
  });

  test("changes index, without a history", () => {
    const { root, base } = restoreTrees();
    writeFiles(root, { ".git": null });
    expectKeys("changes-index-no-history", resultOf(runJson(base, "changes index")));
  });

  test("compat", () => {
    const { base } = restoreTrees();
    const accepted = `
      accepted:
        - { check: rule-removed, subject: daemon_compat, reason: Obsolete. }
        - { check: rule-removed, subject: absent, reason: It matches nothing. }
      `;
    const server = "products/acme/profiles/server.profile";
    writeFiles(base, {
      "accepted-breaks.yml": accepted,
      [`${GUIDE}/daemon_compat`]: null,
      [`${GUIDE}/daemon_banner/ansible`]: null,
      [server]: readFileSync(join(base, server), "utf8").replace("  - daemon_compat\n", ""),
    });
    const result = resultOf(runJson(base, "compat v1.0.0 -p acme -p zeta"), 1);
    expect(result.products).toEqual(["acme", "zeta"]);
    expectKeys("compat", result);
  });

  test("diff", () => {
    const { base } = restoreTrees();
    resultOf(runJson(base, "build --all --only datastream"));
    const [acme, zeta] = ["build/ssg-acme-ds.xml", "build/ssg-zeta-ds.xml"];
    expectKeys("diff", resultOf(runJson(base, `diff ${acme} ${zeta}`), 1));
    expectKeys("diff-summary", resultOf(runJson(base, `diff ${acme} ${acme} --summary`)));
  });

  test("schema show", () => {
    // How a schema spells the value of a key is left open.
    const paths = [...keyPathsOf(resultOf(runJson(".", "schema show rule")))];
    const outline = paths.filter(([path]) =>
      /^\$(\.\$schema|\.title|\.type|\.properties(\.\w+)?)?$/.test(path),
    );
    expectStillOffered("json/schema-show", new Map(outline));
  });

  test("pipeline review and publish", () => {
    const trees = restoreTrees();
    restoreCatalog(trees);
    trees.commit("Drop a profile, and use an old id", {
      "base/products/acme/profiles/minimal.profile": null,
      "base/products/acme/profiles/old.profile": profile(["daemon_timeout"]),
    });
    expectKeys("pipeline-review", resultOf(runJson(trees.base, "pipeline review web"), 1));
    trees.commit("Accept that", DROP_ACCEPTED);
    expectKeys("pipeline-publish", resultOf(runJson(trees.base, "pipeline publish web")));
  });

  test("pipeline sync", async () => {
    const trees = restoreTrees();
    const [empty, synced] = [await emptyGitlab(trees), await restoreGitlab(trees)];
    expectKeys("pipeline-sync", resultOf(await empty.sync("--dry-run")));
    empty.gitlab.projects = [];
    expectKeys("pipeline-sync-failed", resultOf(await empty.sync(), 1));
    writeFiles(trees.base, { "content.yml": "compilePipeline: { enabled: false }\n" });
    expectKeys("pipeline-sync-off", resultOf(await synced.sync()));
  });
});

describeWith(["git", "root", "ip"], "the keys and the exit code of", () => {
  // Both scenarios end before a root is made, so the files that --rootfs asks for can be empty.
  test("test", () => {
    const { base } = restoreTrees();
    writeFiles(base, {
      ...Object.fromEntries(["bash", "oscap", "setpriv", "umount"].map((tool) => [`rootfs/bin/${tool}`, ""])),
      [`${GUIDE}/daemon_login/tests/elsewhere.pass.sh`]: "# platform = Zeta Linux\n",
      [`${GUIDE}/daemon_banner/tests/unrenderable.fail.sh`]: "{{{ absent() }}}\n",
    });
    expectKeys("test-skipped", resultOf(runJson(base, "test daemon_login -p acme --rootfs rootfs")));
    expectKeys("test-failed", resultOf(runJson(base, "test -p acme --rootfs rootfs"), 1));
  });
});
