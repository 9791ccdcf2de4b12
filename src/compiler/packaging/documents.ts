import { posix } from "node:path";
import type { FileSource } from "../../tree/files.ts";
import type { Layout } from "../../tree/layout.ts";
import type { OutputFile } from "../emit/output-file.ts";
import { listedText } from "./listed-text.ts";

const LICENCE = /^(LICEN[CS]E|COPYING)(\.(md|txt))?$/;

/** The licences of all layers, the highest first, each once. */
export function licencesOf(source: FileSource, layers: readonly Layout[]): string[] {
  const texts = layers
    .toReversed()
    .flatMap(({ root }) =>
      source
        .list(root)
        .files.flatMap((name) => (LICENCE.test(name) ? listedText(source, posix.join(root, name)) : [])),
    );
  return [...new Set(texts)];
}

/** The highest README and list of contributors. Every licence is kept, as the output holds each layer's work. */
export function emitDocuments(source: FileSource, layers: readonly Layout[]): OutputFile[] {
  const licences = licencesOf(source, layers).map((text, index) => ({
    path: index === 0 ? "doc/LICENSE" : `doc/LICENSE.${index + 1}`,
    chunks: [text],
  }));
  const others = ["README.md", "Contributors.md"].flatMap((name) => {
    const holder = layers.findLast(({ root }) => source.list(root).files.includes(name));
    const text = holder && listedText(source, posix.join(holder.root, name));
    return text === undefined ? [] : { path: `doc/${name}`, chunks: [text] };
  });
  return [...licences, ...others];
}
