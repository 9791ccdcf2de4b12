/**
 * A copy that does not keep its source alive. V8 makes a part of a string point into the whole, so a name that is cut
 * from a file would hold on to all of that file.
 */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
