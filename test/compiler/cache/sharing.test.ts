import { expect, test } from "vitest";
import { ProductQueue } from "../../../src/compiler/build/threads.ts";
import { SharedRuns } from "../../../src/compiler/cache/shared-runs.ts";
import { readSharedShorthand } from "../../../src/compiler/render/oval/shared-tails.ts";
import { readShorthand } from "../../../src/compiler/render/oval/shorthand.ts";
import { openProduct } from "../../../src/compiler/load/sources.ts";
import { Reader } from "../../../src/tree/reader.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { definition, fileCheck } from "../../support/stream.ts";
import { buildTree, makeTree, rule } from "../../support/tree.ts";

const runOf = (key, ...reads) => ({ key, dependencies: reads.map((read) => ({ read, fingerprint: "" })) });

test("the runs that products share are those used last, up to a limit", () => {
  const shared = new SharedRuns(3);
  const [a1, a2, b, c] = [runOf("a"), runOf("a", "global:x"), runOf("b"), runOf("c")];
  shared.add([a1, b, runOf("own", "product:id")]);
  shared.add([a2]);
  expect(["a", "b", "own"].map((key) => shared.of(key))).toEqual([[a2, a1], [b], []]);
  shared.add([c]);
  expect(["a", "b", "c"].map((key) => shared.of(key))).toEqual([[a2, a1], [], [c]]);
});

test("a thread gets related products, and then helps the thread that has the most left", () => {
  const queue = new ProductQueue(["sle15", "ol8", "sle12", "ol9", "sle16", "ol7"], 2);
  const taken = [0, 1, 0, 0, 0, 1, 0].map((thread) => queue.next(thread));
  expect(taken).toEqual(["ol7", "sle12", "ol8", "ol9", "sle16", "sle15", undefined]);
});

test("Python answers an equal request once", async () => {
  const root = makeTree({ "hook.py": "def preprocess(data, lang):\n    return data\n" });
  await withTree(root, {}, async ({ python }) => {
    const ask = (vars) => python.ask({ action: "preprocess", file: "hook.py", vars, languages: ["bash"] });
    const first = await ask('{"a":1}');
    expect(await ask('{"a":1}')).toBe(first);
    expect((await ask('{"a":2}')).result.distinct).toEqual([{ a: 2 }]);
  });
});

const PLAIN = fileCheck("foo", "/x", "<title>PRODUCT</title>");
test.each([
  ["a plain file", PLAIN],
  [
    "variables and their uses",
    PLAIN.replace("<unix:filepath>/x</unix:filepath>", '<unix:filepath var_ref="v"/>').replace(
      "</def-group>",
      '<local_variable id="v" datatype="string"><concat><literal_component>/a</literal_component><literal_component>b</literal_component></concat></local_variable></def-group>',
    ),
  ],
  ["a mistake in an object", PLAIN.replace("<unix:filepath>", '<unix:filepath colour="red">')],
  ["an unknown attribute of a test", PLAIN.replace('check="all"', 'check="all" colour="red"')],
  ["text between entities", PLAIN.replace("</definition>", "</definition> loose")],
  ["a mistake in the definition", PLAIN.replace("<criteria>", '<criteria colour="red"><x/>')],
  [
    "the end of a definition in a comment",
    PLAIN.replace("<unix:file_test", "<!-- </definition><!-- --><unix:file_test"),
  ],
  [
    "a file for another product",
    PLAIN.replace("</title>", "</title><affected><platform>Acme Linux</platform></affected>"),
  ],
  ["a tail that does not parse", PLAIN.replace("</unix:file_test>", "")],
])("OVAL whose tail is shared reads the same: %s", async (_, template) => {
  const root = makeTree({
    "products/b/product.yml": "product: b\nfull_name: B\n",
    "products/longer/product.yml": "product: longer\nfull_name: Longer\n",
  });
  await withTree(root, {}, async (tree) => {
    for (const id of ["acme", "b", "longer"]) {
      const { session } = await openProduct(tree, id);
      const placeOf = (offset) => ({ location: { file: "f", line: 1, column: offset }, notes: [] });
      const source = { file: "shared.xml", text: template.replace("PRODUCT", id), placeOf };
      const [shared, plain] = [readSharedShorthand, readShorthand].map((read) => {
        const reader = new Reader(session.scope);
        return [reader.attempt(() => read(reader, source)), reader.diagnostics];
      });
      expect(shared).toEqual(plain);
    }
  });
});

test("an OVAL id that holds a rule's id is found without rendering the other rules", async () => {
  const files = (name) => ({
    "content/guide/foo/oval/shared.xml": definition("foo", `<criterion test_ref="${name}"/>`),
    "content/guide/bar/rule.yml": rule(),
    "content/guide/bar/oval/shared.xml": fileCheck("bar", "/x").replaceAll("test_bar", name),
    "content/guide/other/rule.yml": rule(),
    "content/guide/other/oval/shared.xml": "<def-group>",
  });
  expect((await buildTree(makeTree(files("test_bar")))).read()).toContain("oval:ssg-object_bar:obj:1");
  expect((await buildTree(makeTree(files("unrelated")))).messages).toMatch(
    /^content\/guide\/other\/oval[^\n]*$/m,
  );
});
