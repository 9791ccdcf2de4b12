/** A file of the build's output. Its path is relative to the output folder. */
export interface OutputFile {
  readonly path: string;
  readonly chunks: readonly (string | Buffer)[];
  readonly executable?: boolean;
}
