import type { ByteSource } from "../../base/files/chunks.ts";
import type { OutputKind } from "../../model/output-kinds.ts";
import type { Span } from "../../syntax/xml/write.ts";

/** A file of the build's output. Its path is relative to the output folder. */
export interface OutputFile {
  readonly path: string;
  readonly chunks: readonly (string | Buffer | ByteSource)[];
  readonly executable?: boolean;
  /** Where the pieces of a data stream are (pieces.ts), in its order. They are known once it has been written. */
  readonly spans?: readonly Span[];
}

/** A file with its kind, which decides where `install` and `archive` put it. */
export interface Output extends OutputFile {
  readonly kind: OutputKind;
}

/** A file that has a kind already keeps it. The files are not copied, as some have getters that must run later. */
export function ofKind(kind: OutputKind, files: readonly (OutputFile | Output)[]): Output[] {
  return files.map((file) => ("kind" in file ? file : Object.assign(file, { kind })));
}
