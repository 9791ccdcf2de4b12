import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { GitError, isShallow, runGit } from "../../../base/git/run.ts";

/** The error for an argument that names nothing, with the likely reason. Refs were looked up at `root`. */
export async function unknownSideError(spec: string, root: string | undefined): Promise<UsageError> {
  const notes =
    root === undefined
      ? ["to compare git refs, work in a content tree or name one with --root"]
      : await whyNoRef(spec, root);
  return new UsageError(`"${spec}" is not a file, a folder or a git ref`, notes);
}

async function whyNoRef(ref: string, root: string): Promise<string[]> {
  try {
    if (await isShallow(root))
      return ['this is a shallow clone, which may lack it; "git fetch --unshallow --tags" gets the rest'];
    const refs = await runGit(root, ["for-each-ref", "--format=%(refname:short)"]);
    // A clone has most branches only under the name of its remote.
    const remote = refs.find((name) => name.endsWith(`/${ref}`));
    return remote === undefined ? didYouMean(ref, refs) : [`did you mean "${remote}"?`];
  } catch (cause) {
    if (!(cause instanceof GitError)) throw cause;
    return [
      cause.reason.startsWith("not a git repository") ? `${root} is not in a git repository` : cause.message,
    ];
  }
}
