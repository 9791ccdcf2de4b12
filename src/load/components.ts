import type { Component } from "../model/content.ts";
import { componentSchema } from "../schema/tree.ts";
import { originOf, readDocument } from "./document.ts";
import { filesIn, isYamlName } from "./files.ts";
import { defineUnit } from "./session.ts";

/** Component files are plain YAML: they are the same for every product. */
export const componentsUnit = defineUnit("components", (reader): Component[] =>
  filesIn(reader, reader.layout.components, isYamlName).flatMap((file) => {
    const origin = originOf(file);
    return reader.attempt(() => ({ ...readDocument(reader, origin, componentSchema), origin })) ?? [];
  }),
);
