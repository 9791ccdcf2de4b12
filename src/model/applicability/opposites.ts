import { type Expression, join, not } from "./expression.ts";

/**
 * What the names of platforms tell of each other. Upstream's items declare no `exclusive` groups, but `non-uefi` and
 * `not_s390x_arch` are the opposites of other items, and a system has one `*_arch`.
 */
export function opposites(names: readonly string[]): Expression[] {
  const atom = (name: string): Expression => ({ kind: "atom", name, versions: [] });
  const positive = (name: string): string => name.replace(/^no[tn][_-]/, "");
  const notBoth = (a: string, b: string): Expression => not(join("and", [atom(a), atom(b)]));
  const architectures = [...new Set(names.map(positive))].filter((name) => name.endsWith("_arch"));
  return [
    ...names
      .filter((name) => positive(name) !== name)
      .flatMap((name) => [notBoth(name, positive(name)), join("or", [atom(name), atom(positive(name))])]),
    ...architectures.flatMap((a, index) => architectures.slice(0, index).map((b) => notBoth(a, b))),
    notBoth("machine", "container"),
  ];
}
