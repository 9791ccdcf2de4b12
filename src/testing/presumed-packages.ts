// The base root is smaller than any real system, so a scenario may take packages for granted that it lacks.
import { type Atom, type Expression, expressionId } from "../model/applicability/expression.ts";
import { type Benchmark, finderOf } from "../model/benchmark.ts";
import type { Platform } from "../model/resolved.ts";
import { elementsOf, type ParsedElement, parseFragment, textOf } from "../syntax/xml/fragment.ts";
import { localName } from "../syntax/xml/nodes.ts";

/** The Debian packages that make platforms hold, read from the platforms' own OVAL checks. */
export function packagesOfPlatforms(
  { cpeOval, platformChecks }: Benchmark,
  platforms: readonly Platform[],
): string[] {
  const find = finderOf(cpeOval);
  const packagesBehind = (id: string | undefined): string[] =>
    elementsOf(parseFragment(find(id ?? "")?.xml ?? "")).flatMap(packagesIn);
  const packagesIn = (node: ParsedElement): string[] => {
    const { negate, operator, check_existence: existence, ...refs } = node.attributes;
    if (negate === "true" || existence === "none_exist") return [];
    if (localName(node) === "dpkginfo_object") return elementsOf(node.children, "name").map(textOf);
    const ref = refs.definition_ref ?? refs.test_ref ?? refs.object_ref;
    if (ref !== undefined) return packagesBehind(ref);
    return elementsOf(node.children)
      .slice(0, operator === "OR" ? 1 : undefined)
      .flatMap(packagesIn);
  };
  return platforms
    .flatMap(({ expression }) => requiredAtoms(expression))
    .flatMap((atom) => packagesBehind(platformChecks.get(expressionId(atom))));
}

/** Of alternatives, the first stands for all. */
function requiredAtoms(expression: Expression): Atom[] {
  if (expression.kind === "atom") return [expression];
  if (expression.kind === "not") return [];
  return expression.operands.slice(0, expression.kind === "or" ? 1 : undefined).flatMap(requiredAtoms);
}
