import fc from "fast-check";

/** Valid documents, each with what `parseYaml` makes of it. */
export const STANDARD = [
  ["", null],
  ["# only a comment\n", null],
  ["\ufeffa: b", { a: "b" }],
  ["a: b # note\nc:\n  d: e#f\n\ng:\n", { a: "b", c: { d: "e#f" }, g: null }],
  ["a:\n- b\n- c: d\n  e: f\n- - g\n-\nh: i", { a: ["b", { c: "d", e: "f" }, ["g"], null], h: "i" }],
  ["a: one\n  two\n\n  - three\nb: http://c:1", { a: "one two\n- three", b: "http://c:1" }],
  ["two words :\tvalue\n'quoted': -x\n?y: :z", { "two words": "value", quoted: "-x", "?y": ":z" }],
  ["- 'it''s  \n  one\n\n  two '", ["it's one\ntwo "]],
  ['- "\\x41\\u00e9\\U0001F600\\t\\"\\\\"\n- "a \\\n  b\\  \n  c"', ['Aé😀\t"\\', "a b  c"]],
  ["a: |\n  x\n   y\n\n  # z\n\nb: |-\n  x\n\nc: |+\n  x\n\n", { a: "x\n y\n\n# z\n", b: "x", c: "x\n\n" }],
  ["- >\n\n  a\n  b\n\n  c\n   d\n  e\n# note\n- |\n- >-\n  f", ["\na b\nc\n d\ne\n", "", "f"]],
  ["a:\n  - |1 # note\n     x\n   y\n", { a: ["  x\ny\n"] }],
  ["[a, [b c], {d: e, f}, g: h, {'i':j}, ]", ["a", ["b c"], { d: "e", f: null }, { g: "h" }, { i: "j" }]],
  ["? a\n: - b\n? |\n  c\n: {? d : e}\n? f", { a: ["b"], "c\n": { d: "e" }, f: null }],
  ["%YAML 1.1\n--- # start\na: b\n...\n", { a: "b" }],
  ["--- text\n", "text"],
  ["a: &x\n  &k b: c\nd: *x\n*k : e", { a: { b: "c" }, d: { b: "c" }, b: "e" }],
  [
    "- &x {a: 1}\n- &y {a: 2, b: 2, c: 2}\n- {c: 3, <<: [*x, *y], '<<': 4}",
    [{ a: 1 }, { a: 2, b: 2, c: 2 }, { a: 1, b: 2, c: 3, "<<": 4 }],
  ],
  ["!!map\na: !!str 1\nb: !!int '2'\nc: !!seq [!!null '']", { a: "1", b: 2, c: [null] }],
  ["[0, -12, 1.5, 1.5e-7, ~, null, Null, '1', 'null']", [0, -12, 1.5, 1.5e-7, null, null, null, "1", "null"]],
] as const;

/** Documents that break the specification, but that PyYAML reads. */
export const LENIENT = [
  ["a:\n  b: 'one\ntwo'\n  c: \"three\n four\"", { a: { b: "one two", c: "three four" } }],
  ["a:\n  b: [c,\nd\n]\n  e: f", { a: { b: ["c", "d"], e: "f" } }],
  ["a: 'b'# note", { a: "b" }],
  ["a:\n|\n b\n", { a: "b\n" }],
] as const;

const FRAGMENTS = [
  ...[
    "\n",
    "\n",
    "\n  ",
    " ",
    "  ",
    "\t",
    "- ",
    "-",
    "? ",
    ": ",
    ":",
    ",",
    "[",
    "]",
    "{",
    "}",
    "'",
    '"',
    "\\",
  ],
  ...[" #", "#", "|", ">", "+", "&x ", "*x", "!", "%", "---", "...", "<<", "=", "~", "."],
  ...["a", "word", "yes", "null", "0", "1", "0x1F", "2001-01-01", "é", "😀"],
];

const fragment = fc.constantFrom(...FRAGMENTS);
const unusual = fc.constantFrom("\0", "\r", "\x7f", "\x85", "\xa0", "\u2028", "\ufeff", "\uffff");

/** Strings that are hard to write in YAML. */
export const awkwardText = fc.oneof(
  { weight: 6, arbitrary: fc.string({ unit: fragment, maxLength: 8 }) },
  fc.string({ unit: fc.oneof(fragment, unusual), maxLength: 6 }),
  fc.string({ unit: "binary" }),
  fc.string({ unit: fragment, minLength: 100, maxLength: 700, size: "max" }),
);

/** Lists and mappings of `leaf`. Keys start with a letter, so objects keep their order. */
export function trees(leaf, keyText = awkwardText) {
  const key = keyText.map((text) => `k${text}`);
  return fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie("tree"), { maxLength: 4 }),
      fc.dictionary(key, tie("tree"), { maxKeys: 4, noNullPrototype: true }),
    ),
  })).tree;
}

/** The documents above after a few random edits. */
export const mutatedDocument = fc
  .tuple(
    fc.constantFrom(...[...STANDARD, ...LENIENT].map(([text]) => text.replace("\ufeff", ""))),
    fc.array(fc.tuple(fc.noBias(fc.nat(999)), fc.nat(2), fragment), { minLength: 1, maxLength: 3 }),
  )
  .map(([text, edits]) => {
    const chars = [...text];
    for (const [at, removed, added] of edits) chars.splice(at % (chars.length + 1), removed, added);
    return chars.join("");
  });

export const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1, numRuns });
