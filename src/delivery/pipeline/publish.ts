// `content pipeline publish`: builds a target and commits the output to its catalog, the git repository that machines
// read. settings.ts reads the targets from content.yml, catalog.ts edits a bare clone, and remote.ts fetches and
// pushes. review.ts does the same without committing, and generate.ts writes the CI jobs that run both.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ContentError, type Diagnostic, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { GitError, resolveCommit, runGit } from "../../base/git/run.ts";
import {
  type CatalogClone,
  cloneCatalog,
  type ObjectFormat,
  remoteTip,
  runInClone,
  stage,
} from "./catalog.ts";
import { CODE_QUALITY_FILE, writeCodeQuality } from "./code-quality.ts";
import { compile, type TargetJob } from "./compile.ts";
import { refuseBreaks } from "./gate.ts";
import type { ExportSummary } from "./kubernetes.ts";
import { loginFor, runRemote } from "./remote.ts";

const ATTEMPTS = 5;

export interface Publication {
  readonly target: string;
  readonly source: string;
  /** Absent if the catalog was up to date. */
  readonly commit?: string;
  readonly pushed: boolean;
  readonly attempts: number;
  /** The bare repository that holds the commit. */
  readonly clone: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly kubernetes?: ExportSummary;
}

interface PublishOptions {
  readonly push?: boolean;
  readonly time?: Date;
}

/**
 * It leaves a Code Quality report in the job's folder. That lists no changes to the catalog: once they are published,
 * the next merge request would be shown as undoing them.
 */
export async function publish(job: TargetJob, options: PublishOptions): Promise<Publication> {
  rmSync(join(job.work, CODE_QUALITY_FILE), { force: true });
  try {
    const publication = await commitToCatalog(job, options);
    writeCodeQuality(job, job.work, publication.diagnostics);
    return publication;
  } catch (cause) {
    if (cause instanceof ContentError) writeCodeQuality(job, job.work, cause.diagnostics);
    throw cause;
  }
}

/** If someone else pushes first, it starts again from their commit, so nothing is ever merged or forced. */
async function commitToCatalog(job: TargetJob, options: PublishOptions): Promise<Publication> {
  const { root, env, target } = job;
  const { catalog, id, tokenVariable } = target;
  const remote = { catalog, root, env, login: loginFor(catalog, tokenVariable, env) };
  const { source, committed, edited } = await sourceOf(root);
  const time = options.time ? options.time.getTime() / 1000 : committed;
  const message = `Compile ${id} from ${source.slice(0, 12)}${edited ? " with uncommitted changes" : ""}\n\nSource-Commit: ${source}\n`;

  let formatIfEmpty: ObjectFormat = "sha1";
  for (let attempts = 1; ; attempts++) {
    const clone = await cloneCatalog(remote, join(job.work, "catalog.git"), id, formatIfEmpty);
    // Built first with the published time, so that the time alone never makes a commit.
    const firstBuild = await compile(job, clone, clone.owned?.time ?? time);
    let tree = await stage(clone, firstBuild);
    // Each attempt is checked, as it replaces what another has just published.
    const warnings = tree ? await refuseBreaks(job, clone, firstBuild) : [];
    if (tree && firstBuild.time !== time) tree = await stage(clone, await compile(job, clone, time));
    const commit = tree && (await commitTree(clone, tree, message));
    const result = {
      target: id,
      source,
      commit,
      attempts,
      clone: clone.dir,
      diagnostics: [...firstBuild.diagnostics, ...warnings],
      kubernetes: firstBuild.kubernetes,
    };
    if (!commit || !options.push) return { ...result, pushed: false };
    try {
      await runRemote(remote, clone.dir, [
        "push",
        "--quiet",
        "--",
        catalog.url,
        `${commit}:refs/heads/${catalog.branch}`,
      ]);
      return { ...result, pushed: true };
    } catch (cause) {
      if (!(cause instanceof GitError)) throw cause;
      if (formatIfEmpty === "sha1" && cause.reason.includes("hash algorithm")) {
        formatIfEmpty = "sha256";
        continue;
      }
      if ((await remoteTip(remote, clone.dir)) === clone.tip)
        throw new UsageError(`cannot push to ${catalog.url}: ${cause.reason}`, [
          `write access comes from ${tokenVariable} or CATALOG_SSH_KEY`,
        ]);
      if (attempts >= ATTEMPTS)
        throw new UsageError(`others pushed to ${catalog.url} first, ${ATTEMPTS} times in a row; try again`);
      await sleep(Math.random() * 200 * attempts);
    }
  }
}

async function sourceOf(root: string): Promise<{ source: string; committed: number; edited: boolean }> {
  const source = await resolveCommit(root, "HEAD");
  if (!source) throw new UsageError("the tree has no commit for the catalog to name");
  const [committed] = await runGit(root, ["log", "-1", "--no-show-signature", "--format=%ct", source]);
  const changes = await runGit(root, ["status", "--porcelain", "--", "."]);
  return {
    source,
    committed: Number(committed),
    edited: changes.some((line) => !/^\?\? (.*\/)?build\/$/.test(line)),
  };
}

async function commitTree({ dir, tip }: CatalogClone, tree: string, message: string): Promise<string> {
  const author = ["-c", "user.name=content pipeline", "-c", "user.email=pipeline@content.invalid"];
  const [commit = ""] = await runInClone(
    dir,
    [...author, "commit-tree", ...(tip ? ["-p", tip] : []), tree],
    message,
  );
  await runInClone(dir, ["update-ref", "HEAD", commit]);
  return commit;
}
