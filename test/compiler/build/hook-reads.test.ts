import { execFileSync } from "node:child_process";
import { truncateSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { describeWith } from "../../support/tools.ts";
import { buildTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { expectClean, inTheFuture, startPythonDirectly } from "./clean-build.ts";

const templated = (name, word) => rule(`template: {name: ${name}, vars: {word: ${word}}}`);
const hook = (expression, before = "") =>
  `import glob, os, pathlib, sys\n${before}\ndef preprocess(data, lang):\n    return {"word": "".join(filter(str.isalnum, str(${expression})))}\n`;
const orElse = (statement, failure) => `try:\n    ${statement}\nexcept ${failure}:\n    X = "none"`;

/** The rules `a` and `b` use the template `t`, and `c` uses `u`. */
function treeWith(t, files = {}, u = t) {
  inTheFuture();
  startPythonDirectly();
  const template = (name, source) => ({
    [`content/templates/${name}/template.yml`]: "supported_languages: [bash]",
    [`content/templates/${name}/bash.template`]: "# platform = multi_platform_all\necho word={{{ WORD }}}\n",
    [`content/templates/${name}/template.py`]: source,
  });
  return writeFiles(join(scratch(), "tree"), {
    "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\n",
    "products/acme/profiles/base.profile": profile(["a", "b", "c"]),
    "content/guide/a/rule.yml": templated("t", "a"),
    "content/guide/b/rule.yml": templated("t", "b"),
    "content/guide/c/rule.yml": templated("u", "c"),
    "d/old": "old",
    ...template("t", t),
    ...template("u", u),
    ...files,
  });
}

async function wordsOf(root) {
  const built = await expectClean(root, { only: "datastream" });
  expect(built.ok, built.messages).toBe(true);
  return [...built.read().matchAll(/echo word=(\w*)/g)].map(([, word]) => word);
}

const thrice = (word) => [word, word, word];

describeWith(["python3"], "a rebuild follows", () => {
  test.each([
    ["a file read at import", hook("X", 'X = open("d/old").read()'), {}, { "d/old": "new" }, "new"],
    [
      "a file that a module keeps from an earlier call",
      hook("m.get()", "import m"),
      { "m.py": 'import functools\nget = functools.lru_cache(None)(lambda: open(b"d/old").read())' },
      { "d/old": "new" },
      "new",
    ],
    [
      "a file outside the tree",
      hook('pathlib.Path("../x").read_text()'),
      { "../x": "1" },
      { "../x": "2" },
      "2",
    ],
    ["a hidden file in listdir", hook('sorted(os.listdir("d"))'), {}, { "d/.new": "" }, "newold"],
    ["a backup in scandir", hook('len(list(os.scandir("d")))'), {}, { "d/old.bak": "" }, "2"],
    ["glob in a new folder", hook('glob.glob("e/*/*.txt")'), {}, { "e/f/g.txt": "" }, "efgtxt"],
    ["rglob", hook('[p.name for p in pathlib.Path("d").rglob("*.c")]'), {}, { "d/e/f.c": "" }, "fc"],
    ["exists, for a folder", hook('os.path.exists("d/e")'), {}, { "d/e/f": "" }, "True"],
    ["is_file", hook('pathlib.Path("d/old").is_file()'), {}, { d: null }, "False"],
    ["access", hook('os.access("d/new", os.R_OK)'), {}, { "d/new": "" }, "True"],
    ["a failed open", hook("X", orElse('X = open("d/new").read()', "OSError")), {}, { "d/new": "1" }, "1"],
    [
      "a failed import",
      hook("X", orElse("from d.m import X", "ImportError")),
      {},
      { "d/m.py": "X = 1" },
      "1",
    ],
    [
      "a module that shadows one of Python's",
      hook('getattr(colorsys, "X", 0)', "import colorsys"),
      {},
      { "colorsys.py": "X = 1" },
      "1",
    ],
    [
      "a module outside the tree",
      hook("m.X", 'sys.path.append("../lib")\nimport m'),
      { "../lib/m.py": "X = 1" },
      { "../lib/m.py": "X = 2" },
      "2",
    ],
  ])("%s", async (_, source, files, edit, word) => {
    const root = treeWith(source, files);
    expect((await buildTree(root, { only: "datastream" })).read()).not.toContain(`word=${word}`);
    expect(await wordsOf(writeFiles(root, edit))).toEqual(thrice(word));
  });

  test("an environment variable", async () => {
    const root = treeWith(hook('os.getenv("HOOK_WORD")'));
    await buildTree(root, { only: "datastream" });
    vi.stubEnv("HOOK_WORD", "set");
    expect(await wordsOf(root)).toEqual(thrice("set"));
  });

  test("a file that is too large for the build itself", async () => {
    const root = treeWith(hook('os.path.getsize("d/old") % 10'));
    for (const size of [40_000_001, 40_000_002]) {
      truncateSync(join(root, "d/old"), size);
      expect(await wordsOf(root)).toEqual(thrice(String(size % 10)));
    }
  });

  test("a module whose byte code passes for current", async () => {
    const root = treeWith(hook("m.X", "import m"), { "m.py": "X = 1" });
    utimesSync(join(root, "m.py"), 1, 1);
    execFileSync("python3", ["-m", "py_compile", "m.py"], { cwd: root });
    utimesSync(join(writeFiles(root, { "m.py": "X = 2" }), "m.py"), 1, 1);
    expect(await wordsOf(root)).toEqual(thrice("2"));
  });
});

describeWith(["python3"], "a call does not see", () => {
  test.each([
    ["its hook's variables", hook('SEEN.append(data["word"]) or SEEN', "SEEN = []")],
    ["a module's variables", hook('m.SEEN["x"].append(data["word"]) or m.SEEN["x"]', "import m")],
  ])("what an earlier one put in %s", async (_, source) => {
    expect(await wordsOf(treeWith(source, { "m.py": 'SEEN = {"x": []}' }))).toEqual(["a", "b", "c"]);
  });

  test("the module that another hook has under the same name", async () => {
    const root = treeWith(hook("m.X", "sys.path.insert(0, os.path.dirname(__file__))\nimport m"), {
      "content/templates/t/m.py": 'X = "t"',
      "content/templates/u/m.py": 'X = "u"',
    });
    expect(await wordsOf(root)).toEqual(["t", "t", "u"]);
  });
});

describeWith(["python3"], "a build is up to date", () => {
  test("although its hooks use Python's library and temporary files", async () => {
    const before = `import tempfile\nwith tempfile.TemporaryDirectory() as d:\n    open(d + "/x", "w").close()\n    X = os.listdir(d)`;
    const root = treeWith(hook("X", before));
    await buildTree(root);
    expect((await buildTree(root)).products[0].upToDate).toBe(true);
  });
});
