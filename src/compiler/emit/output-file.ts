import type { OutputKind } from "../../model/output-kinds.ts";
import type { Span } from "../../syntax/xml/write.ts";

/** A file of the build's output. Its path is relative to the output folder. */
export interface OutputFile {
  readonly path: string;
  readonly chunks: readonly (string | Buffer)[];
  readonly executable?: boolean;
  /** Where the pieces of a data stream are (pieces.ts). */
  readonly spans?: readonly Span[];
}

/** A file with its kind, which decides where `install` and `archive` put it. */
export interface Output extends OutputFile {
  readonly kind: OutputKind;
}

/** A file that has a kind already is passed on as it is, so its `chunks` may be a getter that runs when it is written. */
export function ofKind(kind: OutputKind, files: readonly (OutputFile | Output)[]): Output[] {
  return files.map((file) => ("kind" in file ? file : { kind, ...file }));
}
