// A user's program. The test type-checks it against the installed package, and runs it there.
import { build, changes, compat, type Diagnostic, load, type LoadResult, UsageError } from "content";

export async function withoutHistory(root: string) {
  const loaded: LoadResult = await load({ root, product: "rhel9" });
  // So many products are built in worker threads.
  const built = await build({ root, products: "all", only: "datastream", out: "out" });
  const again = await build({ root, products: ["rhel9"], only: "datastream", out: "out" });
  const same = await compat({ before: "out/ssg-rhel9-ds.xml", after: root });
  const other = await compat({ before: "out/ssg-rhel9-ds.xml", after: "out/ssg-debian12-ds.xml" });
  const refusal = await load({ root, product: "rhel99" }).catch(
    (cause: unknown) => cause instanceof UsageError && cause.message,
  );
  const diagnostics: readonly Diagnostic[] = built.diagnostics;
  return { loaded, built, again, same, other, refusal, diagnostics };
}

export async function history(root: string): Promise<string[]> {
  return (await changes({ root, name: "openssh" })).changes.map(({ title }) => title);
}

// @ts-expect-error A build needs products.
export const incomplete = () => build({ root: "." });
