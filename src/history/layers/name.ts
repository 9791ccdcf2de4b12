/** A layer in words, given the way to it from the top layer. */
export function describeLayer(name: string): string {
  return name === "." ? "the top layer" : `the layer ${name}`;
}
