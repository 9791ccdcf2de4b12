// CONTENT_REVIEWS is the number of reviews in all, and CONTENT_SEED chooses other edits.
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare } from "../../../src/compare/compat/compare.ts";
import { compareStreams } from "../../../src/compare/diff/compare.ts";
import { reviewTree } from "../../../src/compare/review/review.ts";
import { readStream } from "../../../src/compare/stream/read.ts";
import { startPythonDirectly } from "../../compiler/build/clean-build.ts";
import { applyEdit, choicesOf, filesOf } from "../../compiler/build/edited-tree.ts";
import { makeRepository } from "../../support/git.ts";
import { fileCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, profile, rule, scratch } from "../../support/tree.ts";

const REVIEWS = Number(process.env.CONTENT_REVIEWS ?? 20);
const SEED = Number(process.env.CONTENT_SEED ?? 1);
const PRODUCTS = ["acme", "other"];
const REVIEWS_OF_BASE = 8;

/** Choices that only link rules, or that reach one rule through another. */
const LINKS = {
  borrowerPlatform: ["", "platform: machine\n"],
  borrowerLink: ["", "requires: [qux]\n", "conflicts: [bar]\n"],
  borrowed: ["foo", "qux", "bar"],
  selection: [["borrower"], [], ["borrower", "var_x=strict"], ["borrower", "qux.severity=medium"]],
};

function treeOf(chosen) {
  return {
    ...filesOf(chosen),
    "top/content/applicability/machine.yml":
      "name: cpe:/a:machine\ntitle: A machine\ncheck_id: is_machine\nbash_conditional: '[ -e /boot ]'\n",
    "top/content/applicability/oval/is_machine.xml": fileCheck("is_machine", "/boot"),
    "top/content/guide/g/borrower/rule.yml": rule(chosen.borrowerPlatform + chosen.borrowerLink),
    "top/content/guide/g/borrower/oval/shared.xml": `<def-group><definition id="borrower"><criteria>
      <extend_definition definition_ref="${chosen.borrowed}"/></criteria></definition></def-group>`,
    "top/products/other/profiles/own.profile": profile(["low", ...chosen.selection]),
  };
}

/** Each product's stream from a build without a cache, or null if it does not build. */
async function streamsOf(root) {
  const out = scratch();
  const build = async (id) => {
    const { ok, stream } = await buildTree(root, { out, products: [id], only: "datastream", cache: false });
    return ok ? readStream(stream) : null;
  };
  return [await build(PRODUCTS[0]), await build(PRODUCTS[1])];
}

function expectedOf(before, after) {
  if (!after) return "failed";
  const { differences } = compareStreams(before, after);
  const { findings } = compare({ stream: before }, { stream: after });
  return {
    changes: differences
      .filter(({ field }) => !field.startsWith("Benchmark."))
      .map(({ field, subject, state, whole, lines }) =>
        [field, subject, state, ...(whole ? [] : lines)].join(" "),
      )
      .sort(),
    breaks: findings
      .flatMap(({ breaking, check, subject }) => (breaking ? `${check} ${subject}` : []))
      .sort(),
  };
}

function foundOf(review, id) {
  const product = review.products.find((each) => each.id === id) ?? {};
  if (product.state === "failed") return "failed";
  const { rules = [], profiles = [], variables = [], groups = [] } = product;
  const changes = Object.entries({ Rule: rules, Profile: profiles, Value: variables, Group: groups }).flatMap(
    ([kind, items]) =>
      items.flatMap((item) =>
        item.state === "changed"
          ? item.differences.map(({ field, state, lines }) =>
              [`${kind}.${field}`, item.id, state, ...lines].join(" "),
            )
          : item.fields.map((field) => `${kind}.${field} ${item.id} ${item.state}`),
      ),
  );
  for (const { id: rule, causes } of rules) expect(causes, `the causes of ${rule}`).not.toEqual([]);
  const breaks = review.breaks.filter(({ products }) => products.includes(id));
  return {
    changes: changes.sort(),
    breaks: breaks.map(({ check, subject }) => `${check} ${subject}`).sort(),
  };
}

async function reviewAtRandom({ count, seed, hooks }) {
  const groups = [...choicesOf({ hooks }), LINKS];
  const anyIn = (group) =>
    fc.oneof(
      ...Object.entries(group).map(([name, options]) => fc.record({ [name]: fc.constantFrom(...options) })),
    );
  const edit = fc.oneof(...groups.map(anyIn));
  const branch = fc.oneof(
    { arbitrary: fc.tuple(edit), weight: 2 },
    fc.array(edit, { minLength: 2, maxLength: 5 }),
  );

  const { root: dir, commit } = makeRepository();
  const [root, out] = [join(dir, "top"), scratch()];
  let base = Object.fromEntries(groups.flatMap(Object.entries).map(([name, [first]]) => [name, first]));
  let chosen = base;
  applyEdit(dir, {}, treeOf(base));
  commit("Start");
  let before = await streamsOf(root);
  expect(before).not.toContain(null);

  let [done, changed, sinceCommit] = [0, 0, 0];
  for (const edits of fc.sample(branch, { numRuns: count * 4, seed, unbiased: true })) {
    const next = Object.assign({ ...base }, ...edits);
    if (Object.keys(next).every((name) => next[name] === base[name])) continue;
    applyEdit(dir, treeOf(chosen), treeOf(next));
    chosen = next;
    const after = await streamsOf(root);
    const expected = PRODUCTS.map((_, index) => expectedOf(before[index], after[index]));
    // The second time, a product that had to be built is taken from the cache.
    const review = await reviewTree({ root, out });
    expect(
      PRODUCTS.map((id) => foundOf(review, id)),
      JSON.stringify(edits),
    ).toEqual(expected);
    expect(await reviewTree({ root, out })).toEqual(review);
    if (expected.some(({ changes = [] }) => changes.length > 0)) changed++;
    if (++done === count) break;
    if (++sinceCommit < REVIEWS_OF_BASE || after.includes(null)) continue;
    commit("Move on");
    [base, before, sinceCommit] = [chosen, after, 0];
  }
  expect(changed).toBeGreaterThanOrEqual(Math.floor(count * 0.3));
}

describe("a review finds what full builds of both sides differ in, and nothing else", () => {
  const limit = Math.max(REVIEWS, 150) * 2000;
  test(`with the seed ${SEED}`, () => reviewAtRandom({ count: Math.ceil(REVIEWS * 0.9), seed: SEED }), limit);
  describeWith(["python3"], "hooks", () =>
    test(
      `with the seed ${SEED}`,
      () => {
        startPythonDirectly();
        return reviewAtRandom({ count: Math.ceil(REVIEWS * 0.1), seed: SEED, hooks: true });
      },
      limit,
    ),
  );
});
