import { printable } from "../base/diagnostics/format.ts";
import type { ChangeIndex, IndexUse } from "../history/open.ts";
import { indexOptions } from "./index-options.ts";
import type { Invocation } from "./invocation.ts";

/** Runs `use` on an index that is up to date with the history and with the working tree. */
export async function withChangeIndex<T>(
  invocation: Invocation,
  flags: { readonly db?: string },
  use: (index: ChangeIndex) => T | Promise<T>,
  purpose?: IndexUse,
): Promise<T> {
  const { openQueryIndex } = await import("../history/open.ts");
  const index = await openQueryIndex(indexOptions(invocation, flags), purpose);
  try {
    for (const notice of index.notices) invocation.terminal.notice(printable(notice));
    return await use(index);
  } finally {
    index.db.close();
  }
}
