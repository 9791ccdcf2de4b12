// Every command that reads or edits a tree, on one flat tree and on the same content cut into two layers.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { createProgram } from "../../src/cli/program.ts";
import { restoreTrees, runJson } from "../release/stored.ts";
import { makeRepository } from "../support/git.ts";
import { describeWith } from "../support/tools.ts";
import { scratch, writeFiles } from "../support/tree.ts";

const GUIDE = "content/guide/daemon";
const CONDITION = '{{% if product == "acme" %}}# On Acme.{{% endif %}}\n';

/** The tree of the release tests, which has one of everything, and more that only a lower layer could hide. */
function flatFiles() {
  const { base } = restoreTrees();
  const paths = execFileSync("git", ["ls-files"], { cwd: base, encoding: "utf8" }).trim().split("\n");
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(base, path), "utf8")]));
  return {
    ...files,
    "content/templates/option/bash.template": files["content/templates/option/bash.template"] + CONDITION,
    "content/references/cce-acme-avail.txt": "CCE-80906-1\nCCE-80909-5\n",
    [`${GUIDE}/daemon_banner/tests/elsewhere.pass.sh`]: "# platform = Zeta Linux\n",
    [`${GUIDE}/daemon_spare/tests/elsewhere.pass.sh`]: "# platform = Zeta Linux\n{{{ absent() }}}\n",
    ...Object.fromEntries(["bash", "oscap", "setpriv", "umount"].map((tool) => [`rootfs/bin/${tool}`, ""])),
  };
}

/** Cuts a tree in two. `moved` are paths, or folders, that go up whole; `keys` are the keys of a file that go up. */
function cut(files, { moved = {}, keys = {} }) {
  const [lower, upper] = [{}, {}];
  // Targets, baselines and pools of CCEs belong to the tree at hand.
  const places = {
    "content.yml": "content.yml",
    baselines: "baselines",
    rootfs: "rootfs",
    "content/references": "content/references",
    ...moved,
  };
  for (const [path, text] of Object.entries(files)) {
    const from = Object.keys(places).find((each) => path === each || path.startsWith(`${each}/`));
    if (from) upper[places[from] + path.slice(from.length)] = text;
    else if (!keys[path]) lower[path] = text;
    else {
      const [to, ...names] = keys[path];
      const entries = Object.entries(parse(text));
      const part = (wanted) => stringify(Object.fromEntries(entries.filter(([key]) => wanted(key))));
      upper[to] = part((key) => names.includes(key));
      lower[path] = part((key) => key === "name" || !names.includes(key));
    }
  }
  lower["content.yml"] = "version: 1.0.0\n";
  upper["content.yml"] += "extends: ../lower\n";
  return { lower, upper };
}

const CUTS = {
  "all below": {},
  mixed: {
    moved: {
      [`${GUIDE}/daemon_spare`]: `${GUIDE}/daemon_spare`,
      [`${GUIDE}/daemon_banner/oval`]: "content/guide/daemon_banner/oval",
      [`${GUIDE}/daemon_banner/tests`]: "content/guide/daemon_banner/tests",
      "products/zeta": "products/zeta",
      "migrations.yml": "migrations.yml",
    },
    keys: {
      [`${GUIDE}/daemon_login/rule.yml`]: ["content/guide/daemon_login/rule.yml", "polymorphism", "variants"],
      [`${GUIDE}/daemon_idle/rule.yml`]: ["content/guide/daemon_idle/rule.yml", "formerly", "identifiers"],
      "products/acme/profiles/server.profile": ["products/acme/profiles/server.profile", "selections"],
      "content/components/daemon.yml": ["content/components/site.yml", "name", "rules"],
    },
  },
};

/** A repository with the tree in `tree/`, its lower layer beside it, and an empty catalog to publish to. */
function checkOut({ lower = {}, upper }) {
  const folder = writeFiles(scratch(), { "repository/.gitignore": "build/\n" });
  const repository = makeRepository(join(folder, "repository"));
  writeFiles(join(repository.root, "lower"), lower);
  writeFiles(join(repository.root, "tree"), upper);
  repository.commit("Add the daemon's rules");
  repository.git("init", "--quiet", "--bare", "--initial-branch=main", "../catalog.git");
  return { ...repository, tree: join(repository.root, "tree") };
}

/** An answer without what must differ between layouts: places, commits and times. */
function meaningOf({ status, stdout, stderr }, { root }) {
  const PLACES = ["file", "line", "location", "out", "layer", "layers", "fingerprint", "seconds"];
  if (!stdout) throw new Error(stderr);
  const text = stdout
    .replaceAll(root, "")
    .replace(/"[0-9a-f]{40}"/g, '"a commit"')
    .replace(/(\.\.\/lower\/)?content\/guide\/(daemon\/)?(\w+\/rule\.yml):\d+:\d+/g, "$3")
    .replaceAll("../lower/", "");
  const answer = JSON.parse(text, (key, value) => (PLACES.includes(key) ? undefined : value));
  // Findings come in the order of their files.
  for (const key of ["findings", "diagnostics"])
    answer[key] = answer[key]?.map((each) => JSON.stringify(each)).sort();
  return { status, answer };
}

function streamsOf({ tree }) {
  const { status, stderr } = runJson(tree, "build --all --only datastream --record-baseline");
  expect(status, stderr).toBe(0);
  return ["acme", "zeta"].map((product) => readFileSync(join(tree, `build/ssg-${product}-ds.xml`), "utf8"));
}

const QUESTIONS = [
  "archive",
  "build --all",
  "build -p acme --rule daemon_timeout",
  "changes impact daemon --from 8.0 --to 9.2 -p acme",
  "changes index",
  "changes propose daemon",
  "changes query daemon",
  "changes query daemon_timeout",
  "changes report",
  "changes search CCE-80907",
  "compat HEAD",
  "complete -- build --product ",
  "component list",
  "component show daemon",
  "export kubernetes -p acme --profile server --enforce espejote",
  "install --all --prefix /usr --destdir build/root",
  "lint",
  "pipeline child --out build/child.yml",
  "pipeline generate",
  "pipeline publish web",
  "pipeline review web",
  "product show acme -t web --explain daemon_file",
  "review",
  "rule show daemon_banner -p acme",
  "rule show daemon_login_new",
  "rule show daemon_spare",
  "rule show daemon_timeout",
  "rule split",
  "rule split daemon_login",
];

/** Each with the cuts in which it would have to edit the lower layer. */
const EDITS = [
  ["changes record daemon --version 9.1 --kind config-moved --summary Moved. --rule daemon_idle", []],
  ["lint --fix", []],
  ["migrate", []],
  ["property extract is_acme", ["all below", "mixed"]],
  ["rule extend daemon_spare -p acme --profile server", ["all below"]],
  ["rule new daemon_quiet -t option --var key=Quiet --var value=yes", []],
  ["rule rename daemon_idle daemon_rest", ["all below", "mixed"]],
  ["rule rename daemon_spare daemon_extra", ["all below"]],
  ["rule split daemon_login --at package[daemond]>=9.5", ["all below"]],
  ["rule split daemon_spare --at package[daemond]>=9.5", ["all below"]],
  ["rule split daemon_spare --at package[daemond]>=9.5 --copy", ["all below"]],
  ["schema write", []],
];

const TEST = "test daemon_banner daemon_spare -p acme --rootfs rootfs";

/** These read no rules: `pipeline sync` reads only the targets, as `pipeline generate` does. */
const WITHOUT_A_TREE = ["completion", "diff", "init", "pipeline sync", "schema show"];

test("the lists below name every command", () => {
  const namesOf = (command) =>
    command.commands.flatMap((each) =>
      each.commands.length > 0 ? namesOf(each).map((name) => `${each.name()} ${name}`) : each.name(),
    );
  const lines = [...QUESTIONS, ...EDITS.map(([line]) => line), TEST, ...WITHOUT_A_TREE];
  const untried = namesOf(createProgram([])).filter(
    (name) => !lines.some((line) => `${line} `.startsWith(`${name} `)),
  );
  expect(untried).toEqual([]);
});

function layouts() {
  const files = flatFiles();
  const layered = Object.entries(CUTS).map(([name, how]) => [name, checkOut(cut(files, how))]);
  return { flat: checkOut({ upper: files }), layered };
}

function expectSameAnswers(line) {
  const { flat, layered } = layouts();
  const expected = meaningOf(runJson(flat.tree, line), flat);
  // Two trees that fail alike would prove nothing. Only these commands are given something to find.
  expect(expected.status, JSON.stringify(expected)).toBe(/^(lint|test)/.test(line) ? 1 : 0);
  for (const [name, each] of layered)
    expect(meaningOf(runJson(each.tree, line), each), name).toEqual(expected);
}

describeWith(["git"], "a flat tree and its layers", () => {
  test("build the same streams", () => {
    const { flat, layered } = layouts();
    const expected = streamsOf(flat);
    for (const [name, each] of layered) expect(streamsOf(each), name).toEqual(expected);
  });

  test.each(QUESTIONS)("give the same answer to: %s", expectSameAnswers);

  test.each(EDITS)("are edited alike, or not at all, by: %s", (line, refusedIn) => {
    const { flat, layered } = layouts();
    const { status, stderr } = runJson(flat.tree, line);
    expect(status, stderr).toBe(0);
    const outcomeOf = (each) => [
      streamsOf(each),
      meaningOf(runJson(each.tree, "component show daemon"), each),
    ];
    const expected = outcomeOf(flat);

    for (const [name, each] of layered) {
      const run = runJson(each.tree, line);
      if (refusedIn.includes(name)) {
        expect(run.stderr, name).toContain(
          "error[refused]: this file belongs to a tree that this one extends",
        );
        expect(each.git("status", "--porcelain"), name).toBe("");
      } else {
        expect(run.status, `${name}: ${run.stderr}`).toBe(0);
        expect(outcomeOf(each), name).toEqual(expected);
        expect(each.git("status", "--porcelain", "lower"), name).toBe("");
      }
    }
  });
});

describeWith(["git", "root", "ip"], "a flat tree and its layers", () => {
  // Each scenario is skipped or fails to render, so the root that --rootfs names can be empty.
  test("have the same scenarios", () => expectSameAnswers(TEST));
});
