import type { Component } from "../../model/content.ts";
import { componentSchema } from "../../model/schema/tree.ts";
import { originOf, readDocument } from "../../tree/document.ts";
import { filesIn, isYamlName } from "../../tree/files.ts";
import { defineUnit } from "../cache/session.ts";

/** Component files are plain YAML: they are the same for every product. A higher layer's adds to a lower one's. */
export const componentsUnit = defineUnit("components", (reader): Component[] => {
  const components: Component[] = [];
  for (const layer of reader.layers) {
    const below = new Map(components.map(({ name }, index) => [name, index]));
    for (const origin of filesIn(reader, layer.components, isYamlName).map((file) => originOf(file))) {
      const own = reader.attempt(() => ({ ...readDocument(reader, origin, componentSchema), origin }));
      const index = below.get(own?.name ?? "") ?? components.length;
      const lower = components[index];
      if (own) components[index] = lower ? joined(lower, own) : own;
    }
  }
  return components;
});

function joined(lower: Component, upper: Component): Component {
  const both = (key: "packages" | "rules" | "groups" | "templates"): string[] => [
    ...new Set([...lower[key], ...upper[key]]),
  ];
  return {
    ...{
      ...upper,
      packages: both("packages"),
      rules: both("rules"),
      groups: both("groups"),
      templates: both("templates"),
    },
    changelog: [...lower.changelog, ...upper.changelog],
  };
}
