import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import type { Component, DeclaredChange } from "../../model/content.ts";
import { allComponents, askIndex } from "../../tree/index.ts";
import type { Tree } from "../../tree/tree.ts";

/** Sorted by name. It throws if a component's file is invalid. */
export function loadComponents(tree: Tree): Component[] {
  return askIndex(tree, allComponents).toSorted((a, b) => a.name.localeCompare(b.name, "en"));
}

/** A component is named by its own name, or by a package or a rule that only it has. */
export function pickComponent(components: readonly Component[], name: string): Component {
  const [match, ...others] =
    [
      components.filter((component) => component.name === name),
      components.filter(({ packages }) => packages.includes(name)),
      components.filter(({ rules }) => rules.includes(name)),
    ].find(({ length }) => length > 0) ?? [];
  if (!match) {
    const names = components.flatMap((component) => [component.name, ...component.packages]);
    throw new UsageError(`no component "${name}"`, [
      ...didYouMean(name, names),
      '"content component list" shows them all',
    ]);
  }
  if (others.length > 0) {
    const owners = [match, ...others].map((component) => component.name).join(", ");
    throw new UsageError(`several components have "${name}"`, [`name one of them: ${owners}`]);
  }
  return match;
}

/** The structured records of a changelog. Entries that are plain text are left out. */
export function recordsOf({ changelog }: Pick<Component, "changelog">): DeclaredChange[] {
  return changelog.filter((entry) => typeof entry !== "string");
}
