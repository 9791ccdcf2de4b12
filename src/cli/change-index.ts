import { resolve } from "node:path";
import type { ChangeIndex } from "../changes/update.ts";
import { printable } from "../diagnostics/format.ts";
import type { Invocation } from "./invocation.ts";

export const DB_OPTION = ["--db <file>", "the change index (default: build/changes.db)"] as const;

/** Runs `use` on an index that is up to date with the history and with the working tree. */
export async function withChangeIndex<T>(
  { terminal, workspace }: Invocation,
  { db }: { readonly db?: string },
  use: (index: ChangeIndex) => T | Promise<T>,
): Promise<T> {
  const { openQueryIndex } = await import("../changes/query.ts");
  const { root, out } = workspace();
  const index = await openQueryIndex({ root, file: resolve(db ?? `${out}/changes.db`) });
  try {
    for (const notice of index.notices) terminal.notice(printable(notice));
    return await use(index);
  } finally {
    index.db.close();
  }
}
