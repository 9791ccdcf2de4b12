import { randomNumbers } from "../../../compiler/render/oval/samples.ts";
import { VARIABLES } from "./cases.ts";

const STRINGS = ['""', '"a"', '"b,,a"', '"10"', '"é ü"', "`\\n\r'`", String.raw`"\000\x7f\u00a0"`];
const INTEGERS = ["0", "1", "2", "3", "-1", "0x1f", "017", "1_0", "'a'", "-9223372036854775808"];
const FLOATS = ["0.0", "1.5", "-2.", "1e3", "123456.7", "1234567.8", "1e-5", ".0001", "1e21"];
const TEXTS = ["a", " ", "\n", " b\t", "\r\n", "à", "\u00a0", "}", "-", "%2", "+"];
const DIRECTIVES = {
  string: ["%s", "%v", "%q", "%x", "%X", "%7s", "%-7v", "%.2s", "%9.1q", "%5.1x"],
  integer: ["%d", "%v", "%+d", "%+v", "%04d", "%+05d", "%-04d", "%4x", "%X", "%03o", "%b", "%03v"],
  boolean: ["%t", "%v", "%6t"],
  float: ["%v", "%-9v"],
  list: ["%s", "%v", "%q", "%x", "%.1v"],
};
const TYPES = Object.keys(DIRECTIVES);
const SLIPS = [
  ..." \n()|.,$\"`'\\-+=:_0e9x%{}é",
  ":=",
  " -",
  "- ",
  "/*",
  "*/",
  " 1",
  " .poll",
  "$string",
  "",
];
const BLOCK_PIECES = [
  ...["if 1", "if 0", "else if 1", "with 0", "with $a := 2", "range toArrayByComma `a,b`", "else", "else 1"],
  ...["end", "end", "end", "end 1", "break", "continue", "$a := 1", "$a = 3", "$a", "1"],
];

/**
 * Seeded templates. They leave out what Go changed after 1.19: `else with`, a range over an integer, and `range $a =`.
 */
export function templateGenerator(seed) {
  const random = randomNumbers(seed);
  const pick = (choices) => choices[random(choices.length)];
  const some = (most, make) => Array.from({ length: 1 + random(most) }, make);

  /** Each type has a variable of its name, which blocks declare anew and assign to. */
  const declarations = '{{$string := "s"}}{{$integer := 1}}{{$boolean := true}}{{$float := 0.5}}';
  const start = `${declarations}{{$list := toArrayByComma .hosts}}`;

  function call(name, ...operands) {
    if (random(3) > 0) return `(${name} ${operands.join(" ")})`;
    return `(${operands.at(-1)}${pick(["|", " | "])}${[name, ...operands.slice(0, -1)].join(" ")})`;
  }

  function expression(type, depth) {
    const of = (wanted) => expression(wanted, depth - 1);
    const any = () => of(pick(TYPES));
    const bounds = () => some(2, () => pick(["0", "1", "1", "2"])).sort();
    const printf = (types) => {
      const pattern = types.map((each) => pick(DIRECTIVES[each])).join(pick(["", "%%", "é"]));
      return call("printf", `"${pattern}"`, ...types.map(of));
    };
    const compare = (compared) =>
      call(pick(["eq", "ne", "lt", "le", "gt", "ge"]), of(compared), of(compared));

    const leaves = {
      string: [pick(STRINGS), `$.${pick(Object.keys(VARIABLES))}`],
      integer: [pick(INTEGERS)],
      boolean: ["true", "false"],
      float: [pick(FLOATS)],
      list: [],
    };
    if (depth <= 0 || random(4) === 0) return pick([...leaves[type], `$${type}`]);
    const calls = {
      string: [
        () => call(pick(["urlencode", "unescapeNewlines"]), of("string")),
        () => call(pick(["print", "println", "html", "js", "urlquery"]), ...some(3, any)),
        () => printf(some(2, () => pick(TYPES))),
        () => call("slice", of("string"), ...bounds()),
        () => call("index", of("list"), pick(["0", "0", "1"])),
      ],
      integer: [() => call("len", of(pick(["string", "list"]))), () => call("index", of("string"), "0")],
      boolean: [
        () => call("not", any()),
        () => compare(pick(["string", "integer", "float"])),
        () => call("eq", of("string"), ...some(3, () => of("string"))),
      ],
      float: [],
      list: [() => call("toArrayByComma", of("string")), () => call("slice", of("list"), pick(["0", "1"]))],
    };
    return pick([...calls[type], () => call(pick(["and", "or"]), ...some(3, () => of(type)))])();
  }

  const action = (inner) => `${pick(["{{", "{{ ", "{{- ", "{{-\n"])}${inner}${pick(["}}", " }}", " -}}"])}`;
  /** An expression without its outer parentheses. */
  const pipeline = (type = pick(TYPES)) => expression(type, 3).replace(/^\((.*)\)$/s, "$1");

  function body(depth, isInRange) {
    const inner = (inRange = isInRange) => body(depth - 1, inRange);
    const maybe = (make) => (random(2) ? make() : "");
    const ending = () => maybe(() => action("else") + inner()) + action("end");
    const set = (type, sign) => `$${type} ${sign} ${pipeline(type)}`;
    const simple = [
      () => pick(TEXTS),
      () => action(pipeline()),
      () => action(`$${pick(TYPES)}`),
      () => action(set(pick(TYPES), pick(["=", ":="]))),
      () => pick(["{{/* }} */}}", "{{- /* a\n */ -}}", isInRange ? action(pick(["break", "continue"])) : ""]),
    ];
    const blocks = [
      () => action(`if ${pipeline()}`) + inner() + maybe(() => action(`else if ${pipeline()}`) + inner()),
      () => action(`with ${random(2) ? pipeline() : set(pick(TYPES), ":=")}`) + action(".") + inner(),
      () => {
        const variables = pick(["", "$item := ", "$index, $item:="]);
        const shown = [".", ...(variables.match(/\$\w+/g) ?? [])].map(action).join("");
        return action(`range ${variables}${pipeline("list")}`) + shown + inner(true);
      },
    ];
    return some(4, () => (depth > 0 && random(3) === 0 ? pick(blocks)() + ending() : pick(simple)())).join(
      "",
    );
  }

  return {
    /** Valid, unless an index is out of range. */
    wellFormed: () => start + body(3, false),
    /** An action with a slip of the hand. */
    mistyped() {
      const characters = [...action(pipeline())];
      characters.splice(random(characters.length), random(2), pick(SLIPS));
      return start + characters.join("");
    },
    /** Keywords and variables in any order. */
    shuffled: () => some(7, () => action(pick(BLOCK_PIECES))).join("x"),
  };
}
