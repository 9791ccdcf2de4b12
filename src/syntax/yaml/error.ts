export class YamlError extends Error {
  override readonly name = "YamlError";
  /** An index into the parsed text. */
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}
