/** Seeded patterns: well-formed ones, the same with slips, and jumbles of fragments. */
const words = (text) => text.trim().split(/\s+/);

const ATOMS = words(String.raw`
  a b z 0 9 _ - , : = ! < > ' é 😀 . . ^ $ ] } { # & \. \\ \- \( \[ \d \D \s \S \w \W \h \H \v \V \R \X \C \N \b \B
  \A \Z \z \G \K \n \t \e \a \0 \07 \101 \777 \x \x4 \x41 \x{e9} \o{101} \cA \c[ \pL \p{Lu} \P{^Greek} \p{L&} \y
  \Qa(\E \Q\E \E (?#c) (?i) (?x) (?-x) (?J) (?X) (?s-m) (?) (?C) (?C12) (*F) (*ACCEPT) (*COMMIT) (*PRUNE:a) (*:a)
  (*MARK:a) (*SKIP) (*THEN) (?!) [[:<:]] [[:>:]]`);
const REFERENCES = words(String.raw`
  \1 \1 \2 \8 \12 \g1 \g{1} \g{-1} \g-2 \g{n} \g<1> \g<0> \g'n' \g<+1> \g<-1> \k<n> \k'm' \k{n} (?P=n) (?P>n) (?&m)
  (?R) (?0) (?1) (?1) (?2) (?-1) (?+1)`);
const MEMBERS = words(String.raw`
  a z A 0 9 - - - ^ ] [ : . = é 😀 a-z 0-9 \d \w \S \h \b \B \R \N \n \] \\ \- \1 \8 \g \k \x41 \x{100} \cA \pL
  \p{Nd} \Q \E \Q]\E \Q\E [:alpha:] [:^space:] [:word:] [:foo:] [.a.] [=a=] [: :]`);
const OPENINGS = words(String.raw`
  ( ( ( ( (?: (?: (?> (?| (?= (?! (?<= (?<= (?<! (?<n> (?P<m> (?'n' (?i: (?x: (?-x: (?J: (?(1) (?(2) (?(-1) (?(+1)
  (?(n) (?(<n>) (?('m') (?(R) (?(R1) (?(R&n) (?(DEFINE) (?(?=a) (?(?<!b) (?(?!) (?(?C1)(?=a)`);
const QUANTIFIERS = words(
  "* + ? *? +? ?? *+ ++ ?+ {0} {1} {2} {2} {2}+ {2}? {1,1} {2,2} {0,1} {1,} {2,3} {0,0} {,2}",
);
const SETTINGS = words(
  "(*UTF8) (*UCP) (*CR) (*CRLF) (*ANY) (*ANYCRLF) (*BSR_UNICODE) (*LIMIT_MATCH=9) (?x) (?x) (?J)",
);
const SLIPS = [
  ...words(String.raw`
    ( ) ) [ [^ ] { } | \ (? (* (?P (?< (?( (?# \Q \x{ \o \p \p{ \g \g{ \g< \k \c \u \L \N{ {3,2} {65536} \x{110000}
    \x{d800} 99999999999 R P C Q E X x n 1 0 + * ?`),
  ...[" ", " ", "\n", "\r", "\t", "\u0085", "\u2028"],
];
const FRAGMENTS = [ATOMS, REFERENCES, MEMBERS, OPENINGS, QUANTIFIERS, SLIPS, SLIPS];

export function generatePatterns(seed: number, count: number): string[] {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (list) => list[below(list.length)];
  const several = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);

  const item = (depth) => {
    const choice = below(10);
    if (choice < 3 && depth > 0) return `${pick(OPENINGS)}${branches(depth - 1)})`;
    if (choice === 3) return `${pick(["[", "[^"])}${several(1, 4, () => pick(MEMBERS)).join("")}]`;
    if (choice === 4) return pick(REFERENCES);
    return pick(choice < 7 ? ["a", "b", " "] : ATOMS);
  };
  const branch = (depth) => several(0, 3, () => item(depth) + (below(4) ? "" : pick(QUANTIFIERS))).join("");
  const branches = (depth) => several(1, below(3) ? 1 : 3, () => branch(depth)).join("|");
  const wellFormed = () => {
    const [before, after] = pick([
      ["", ""],
      ["", ""],
      ["(?<n>a)(?<m>b+)", ""],
      ["(?<=", ")(?<n>a)"],
      ["(?<n>", ")"],
    ]);
    return (below(6) ? "" : pick(SETTINGS)) + before + branches(below(4)) + after;
  };
  const mutated = () => {
    const characters = [...wellFormed()];
    several(1, 2, () =>
      characters.splice(below(characters.length + 1), below(3), below(2) ? pick(SLIPS) : ""),
    );
    return characters.join("");
  };
  const jumble = () => several(1, 6, () => pick(pick(FRAGMENTS))).join("");
  return Array.from({ length: count }, () => pick([wellFormed, wellFormed, mutated, jumble])());
}
