import * as v from "valibot";
import type { Diagnostic } from "../base/diagnostics/diagnostic.ts";
import { settingsSchema } from "../model/schema/tree.ts";
import { findYaml } from "./files.ts";
import { originOfSource, readDocument } from "./read/document.ts";
import { Reader } from "./reader.ts";
import type { Tree } from "./tree.ts";

/** The content.yml of each layer that has one, the lowest first. */
export function settingsFiles(reader: Reader): string[] {
  return reader.layers.flatMap(({ root }) => findYaml(reader, root, "content") ?? []);
}

/** The tree's content.yml, with the keys that it does not give taken from those of the layers below. */
export function readSettings(reader: Reader): v.InferOutput<typeof settingsSchema> {
  const [file, ...overrides] = settingsFiles(reader);
  if (file === undefined) return v.parse(settingsSchema, {});
  return readDocument(reader, originOfSource({ id: "content", file, overrides }), settingsSchema);
}

/** The ids under `lint.mute`. None if the settings have a mistake, which loading the products reports. */
export function mutedIds(tree: Tree): readonly string[] {
  const reader = new Reader({ tree });
  return reader.attempt(() => readSettings(reader).lint?.mute) ?? [];
}

/** Without the warnings that content.yml mutes. Cached units keep all of theirs, so they hold for any list. */
export function withoutMuted(tree: Tree, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  if (diagnostics.length === 0) return [];
  const muted = mutedIds(tree);
  return diagnostics.filter(({ severity, code }) => severity === "error" || !muted.includes(code));
}
