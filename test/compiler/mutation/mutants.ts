// Slips that an author could make, applied at random to one source file.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";

/** Each kind is equally likely, however many files it has. */
const KINDS = {
  oval: /oval\.template$|\.xml$/,
  rule: /\/(rule|group)\.yml$/,
  variable: /\.var$/,
  profile: /\.profile$|^controls\//,
  fix: /\/(bash|ansible)(\.template$|\/)/,
  macro: /\.jinja$/,
};

const STRAY = [..."'\"`()[]{}<>&|;#!$\\*+?%:=-/. \n\bé", "fi", "done", "<<EOF", "$(", "{{{", "}}}", "]]"];
const ATTRIBUTE_VALUES = [
  "",
  "0",
  "-1",
  "yes",
  "True",
  "int",
  "string",
  "boolean",
  "all",
  "OR",
  "equals",
  "pattern match",
  "pattern_match",
  "less than",
  "none_exist",
];
const ATTRIBUTES = [
  'datatype="int"',
  'operation="pattern match"',
  'xsi:nil="true"',
  'var_check="all"',
  'negate="true"',
  'mask="no"',
  'version="1.0"',
  'xmlns="urn:x"',
];
const OPTION_VALUES = [
  '"it\'s"',
  "'a\"b'",
  "'$(id)'",
  "'(a'",
  "''",
  "abc",
  "1.5",
  "-1",
  '"a\\nb"',
  '"\\b"',
  "'a\\'",
];

/** Replaces one of the matches of a pattern. Each slip gives nothing if the text has no place for it. */
function replaceOne(text, pattern, pick, replace) {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return undefined;
  const { 0: found, index } = pick(matches);
  const others = matches.map(([each]) => each);
  return text.slice(0, index) + replace(found, others) + text.slice(index + found.length);
}

const LINE = /^.*\S.*\n/gm;
const WORD = /[A-Za-z_]\w+/g;

const ANYWHERE = {
  "drop a line": (text, pick) => replaceOne(text, LINE, pick, () => ""),
  "repeat a line": (text, pick) => replaceOne(text, LINE, pick, (line) => line + line),
  "swap two lines": (text, pick) =>
    replaceOne(text, /^.*\S.*\n.*\S.*\n/gm, pick, (two) => two.replace(/(.*\n)(.*\n)/, "$2$1")),
  "drop a sign": (text, pick) => replaceOne(text, /[^\w\s]/g, pick, () => ""),
  "add a sign": (text, pick) => replaceOne(text, /\b/g, pick, () => pick(STRAY)),
  "misspell a word": (text, pick) =>
    replaceOne(text, WORD, pick, (word) => pick([word.slice(0, -1), `${word}s`, word.toUpperCase()])),
  "use another word": (text, pick) => replaceOne(text, WORD, pick, (_, words) => pick(words)),
};

const IN_XML = {
  "change an attribute": (text, pick) =>
    replaceOne(text, /(?<=\w=")[^"]*(?=")/g, pick, (_, values) => pick(pick([values, ATTRIBUTE_VALUES]))),
  "drop an attribute": (text, pick) => replaceOne(text, / [\w:]+="[^"]*"/g, pick, () => ""),
  "add an attribute": (text, pick) =>
    replaceOne(text, /<[\w:]+/g, pick, (tag) => `${tag} ${pick(ATTRIBUTES)}`),
  "rename an element": (text, pick) => {
    const names = text.match(/(?<=<)[\w:]+/g);
    if (!names) return undefined;
    const name = pick(names);
    const other = pick([
      pick(names),
      name.slice(0, -1),
      name.replace(/^(\w+:)?/, pick(["", "ind:", "unix:", "linux:"])),
    ]);
    return text.replace(new RegExp(`(?<=</?)${name}(?![\\w:])`, "g"), other);
  },
  "change an element's text": (text, pick) =>
    replaceOne(text, /(?<=>)[^<\n]+(?=<\/)/g, pick, (old) =>
      pick(["", "x", `${old}(`, `*${old}`, `${old}[`]),
    ),
};

const BY_KIND = {
  oval: IN_XML,
  macro: IN_XML,
  rule: {
    link: (text, pick, names) => `${text}\n${pick(["requires", "conflicts"])}: [${pick(names.rules)}]\n`,
    "change a parameter": (text, pick) =>
      replaceOne(text, /(?<=^ {6,}\w+: ).+/gm, pick, () => pick(OPTION_VALUES)),
    "show a value": (text, pick, names) =>
      replaceOne(text, /\.$/gm, pick, () => ` <sub idref="${pick(names.variables)}"/>.`),
  },
  variable: {
    "change a value": (text, pick) => replaceOne(text, /(?<=^ +\S+: ).+/gm, pick, () => pick(OPTION_VALUES)),
    "change the type": (text, pick) =>
      replaceOne(text, /(?<=^type: ).+/gm, pick, () => pick(["string", "number", "boolean"])),
  },
  profile: {
    "add an entry": (text, pick, names) => {
      const rule = pick(names.rules);
      const entries = [
        `"!${rule}"`,
        `! ${rule}`,
        `${pick(names.variables)}=default`,
        `${rule}.weight=${pick(["2", "1000"])}`,
        `${rule}.role=unscored`,
      ];
      return replaceOne(text, /^ +- (?=[\w:=]+$)/gm, pick, (dash) => `${dash}${pick(entries)}\n${dash}`);
    },
  },
  fix: ANYWHERE,
};

/** The same seed gives the same mutants. Each is one file of the tree with one slip. */
export function* mutantsOf(root, product, seed) {
  const files = readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter(
      (file) =>
        !file.includes("/tests/") &&
        (!file.startsWith("products/") || file.startsWith(`products/${product}/`)),
    )
    .filter((file) => /\.\w+$/.test(file))
    .sort();
  const names = {
    rules: files.filter((file) => file.endsWith("/rule.yml")).map((file) => file.split("/").at(-2)),
    variables: files.filter((file) => KINDS.variable.test(file)).map((file) => basename(file, ".var")),
  };
  for (let round = 0; ; round++) {
    const draws = fc.sample(fc.noBias(fc.nat()), { seed: seed + round * 7919, numRuns: 16 });
    const pick = (list) => list[draws.pop() % list.length];
    const kind = pick(Object.keys(KINDS));
    const file = pick(files.filter((each) => KINDS[kind].test(each)));
    const original = readFileSync(join(root, file), "utf8");
    const [slip, apply] = pick(Object.entries(pick([ANYWHERE, BY_KIND[kind]])));
    const text = apply(original, pick, names);
    if (text !== undefined && text !== original) yield { file, slip, original, text };
  }
}
