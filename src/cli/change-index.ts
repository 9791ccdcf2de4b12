import { printable } from "../base/diagnostics/format.ts";
import type { LayerIndex } from "../history/update.ts";
import { indexOptions } from "./index-options.ts";
import type { Invocation } from "./invocation.ts";

export { DB as DB_OPTION } from "./index-options.ts";

/** Runs `use` on an index that is up to date with the history and with the working tree. */
export async function withChangeIndex<T>(
  invocation: Invocation,
  flags: { readonly db?: string },
  use: (index: LayerIndex) => T | Promise<T>,
  focus?: string,
): Promise<T> {
  const { openQueryIndex } = await import("../history/query.ts");
  const index = await openQueryIndex(indexOptions(invocation, flags), focus);
  try {
    for (const notice of index.notices) invocation.terminal.notice(printable(notice));
    return await use(index);
  } finally {
    index.db.close();
  }
}
