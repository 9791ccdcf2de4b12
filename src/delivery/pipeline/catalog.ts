import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { runGit, streamGit } from "../../base/git/run.ts";
import { isInnerPath } from "../../model/schema/pipeline.ts";
import { type Remote, runRemote } from "./remote.ts";

const OWNED_FILES_RECORD = ".content-files.json";

const recordSchema = v.object({
  target: v.string(),
  /** The time in the files, in seconds. */
  time: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(1e11)),
  files: v.array(v.pipe(v.string(), v.check(isInnerPath))),
});

/** What a target owns in its folder of the catalog. */
export type OwnedFiles = v.InferOutput<typeof recordSchema>;

/** A catalog at one commit. Nothing is checked out, so none of its links, filters or ignore rules has any effect. */
export interface CatalogClone {
  readonly dir: string;
  readonly folder: string;
  /** The branch's last commit. Absent if the branch does not exist yet. */
  readonly tip?: string;
  /** The id of the git object at each path. */
  readonly objectIds: ReadonlyMap<string, string>;
  readonly owned?: OwnedFiles;
}

export async function remoteTip(remote: Remote, dir: string): Promise<string | undefined> {
  const ref = `refs/heads/${remote.catalog.branch}`;
  const lines = (await runRemote(remote, dir, ["ls-remote", "--", remote.catalog.url, ref])).split("\n");
  return lines.find((line) => line.endsWith(`\t${ref}`))?.split("\t")[0];
}

/** Replaces whatever is in `dir`. */
export async function cloneCatalog(remote: Remote, dir: string, target: string): Promise<CatalogClone> {
  const { url, branch, folder } = remote.catalog;
  rmSync(dir, { recursive: true, force: true });
  mkdirSync(dir, { recursive: true });
  await runGit(dir, ["init", "--quiet", "--bare", "--template=", `--initial-branch=${branch}`]);
  const objectIds = new Map<string, string>();
  if (!(await remoteTip(remote, dir))) return { dir, folder, objectIds };

  await runRemote(remote, dir, [
    "fetch",
    "--quiet",
    "--depth=1",
    "--no-tags",
    "--",
    url,
    `refs/heads/${branch}`,
  ]);
  const [tip = ""] = await runGit(dir, ["rev-parse", "FETCH_HEAD"]);
  await runGit(dir, ["update-ref", "HEAD", tip]);
  for await (const records of streamGit(dir, ["ls-tree", "-rz", "--format=%(objectname) %(path)", tip], "\0"))
    for (const record of records) objectIds.set(record.slice(tip.length + 1), record.slice(0, tip.length));

  const path = `${folder}/${OWNED_FILES_RECORD}`;
  const text = await readCatalogFile({ dir, folder, objectIds }, OWNED_FILES_RECORD);
  const owned = text === undefined ? undefined : parseRecord(text, path);
  if (owned && owned.target !== target)
    throw new UsageError(`the catalog's folder ${folder} belongs to the target "${owned.target}"`, [
      `choose another folder, or change "target" in ${path}`,
    ]);
  return { dir, folder, tip, objectIds, owned };
}

export async function readCatalogFile(
  { dir, folder, objectIds }: CatalogClone,
  file: string,
): Promise<string | undefined> {
  const object = objectIds.get(`${folder}/${file}`);
  return object && (await runGit(dir, ["cat-file", "blob", object])).join("\n");
}

function parseRecord(text: string, path: string): OwnedFiles {
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), recordSchema), text);
  if (result.success) return result.output;
  throw new UsageError(`the catalog's ${path} is damaged`, ["restore it from the catalog's history"]);
}

/** Puts the built files into the clone's index, and returns the id of the git tree. Undefined if nothing changed. */
export async function stage(
  clone: CatalogClone,
  built: OwnedFiles & { out: string },
): Promise<string | undefined> {
  const { out, target, time, files } = built;
  const { dir, folder, tip, objectIds, owned } = clone;
  const hash = ["hash-object", "-w", "--no-filters"];
  const objects = [
    ...(await runGit(dir, [...hash, "--stdin-paths"], files.map((file) => `${join(out, file)}\n`).join(""))),
    ...(await runGit(dir, [...hash, "--stdin"], `${JSON.stringify({ target, time, files }, null, 2)}\n`)),
  ];
  const wanted = new Map(
    [...files, OWNED_FILES_RECORD].map((file, at) => [`${folder}/${file}`, objects[at]]),
  );
  const ours = new Set([...(owned?.files ?? []), OWNED_FILES_RECORD].map((file) => `${folder}/${file}`));
  for (const [path, object] of objectIds) {
    if (ours.has(path) || wanted.get(path) === object) continue;
    if ([...wanted.keys()].some((own) => `${own}/`.startsWith(`${path}/`) || path.startsWith(`${own}/`)))
      throw new UsageError(
        `the catalog's ${path} is in the way, and the target "${target}" does not own it`,
        ["move or remove it, or choose another folder"],
      );
  }

  const edits = [
    ...[...ours].flatMap((path) =>
      objectIds.has(path) && !wanted.has(path) ? `0 ${objectIds.get(path)}\t${path}\0` : [],
    ),
    ...[...wanted].flatMap(([path, object]) =>
      objectIds.get(path) === object ? [] : `100644 ${object}\t${path}\0`,
    ),
  ];
  if (edits.length === 0) return undefined;
  await runGit(dir, ["read-tree", tip ?? "--empty"]);
  await runGit(dir, ["update-index", "-z", "--index-info"], edits.join(""));
  return (await runGit(dir, ["write-tree"]))[0];
}
