import type { Component, Origin } from "../../model/content.ts";
import { componentSchema } from "../../model/schema/tree.ts";
import { filesIn, isYamlName } from "../files.ts";
import { oncePerTree } from "../once.ts";
import { originOf, readDocument } from "../read/document.ts";
import type { Reader } from "../reader.ts";

/**
 * Component files are plain YAML, as they are the same for every product. A higher layer's file adds to the lower
 * component of its name.
 */
export const allComponents = oncePerTree((reader): Component[] => {
  const components: Component[] = [];
  for (const layer of reader.layers) {
    const below = new Map(components.map(({ name }, index) => [name, index]));
    for (const origin of filesIn(reader, layer.components, isYamlName).map((file) => originOf(file))) {
      const own = reader.attempt(() => readComponent(reader, origin));
      const index = below.get(own?.name ?? "") ?? components.length;
      const lower = components[index];
      if (own) components[index] = lower ? joined(lower, own) : own;
    }
  }
  return components;
});

function readComponent(reader: Reader, origin: Origin): Component {
  const source = readDocument(reader, origin, componentSchema);
  return { ...source, origin, parts: [{ origin, rules: source.rules, changelog: source.changelog }] };
}

function joined(lower: Component, upper: Component): Component {
  const both = (key: "packages" | "rules" | "groups" | "templates"): string[] => [
    ...new Set([...lower[key], ...upper[key]]),
  ];
  return {
    ...upper,
    parts: [...lower.parts, ...upper.parts],
    packages: both("packages"),
    rules: both("rules"),
    groups: both("groups"),
    templates: both("templates"),
    changelog: [...lower.changelog, ...upper.changelog],
  };
}
