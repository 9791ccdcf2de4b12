import { Reader } from "./reader.ts";
import type { Tree } from "./tree.ts";

/**
 * Makes a question about a tree cheap to repeat: `find` runs once for each tree and arguments. Every reader that asks
 * is told what `find` read and reported, as though it had done the work itself, so the build cache sees those reads.
 * `find` gets a reader without a product, and its arguments must be plain JSON.
 */
export function oncePerTree<Args extends unknown[], Answer>(
  find: (reader: Reader, ...args: Args) => Answer,
): (reader: Reader, ...args: Args) => Answer {
  const byTree = new WeakMap<Tree, Map<string, { answer: Answer; recorder: Reader }>>();

  return (reader, ...args) => {
    const { tree } = reader.scope;
    let byArgs = byTree.get(tree);
    if (!byArgs) byTree.set(tree, (byArgs = new Map()));

    const key = JSON.stringify(args);
    let known = byArgs.get(key);
    const recorder = known?.recorder ?? new Reader({ tree });
    try {
      if (!known) byArgs.set(key, (known = { answer: find(recorder, ...args), recorder }));
      return known.answer;
    } finally {
      for (const read of recorder.reads) reader.reads.add(read);
      for (const found of recorder.diagnostics) if (!reader.diagnostics.includes(found)) reader.report(found);
    }
  };
}
