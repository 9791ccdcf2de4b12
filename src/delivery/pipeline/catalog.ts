import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { runGit, streamGit } from "../../base/git/run.ts";
import { isInnerPath } from "../../model/schema/pipeline.ts";
import { type Remote, runRemote } from "./remote.ts";

export const OWNED_FILES_RECORD = ".content-files.json";

const SHA256_DIGITS = 64;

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
  /** True if the branch does not exist yet, though the catalog has others. */
  readonly isNewBranch?: boolean;
}

export type ObjectFormat = "sha1" | "sha256";

/** With `safe.bareRepository`, git does not look for a bare repository, so it is told where the clone is. */
const IN_CLONE = "--git-dir=.";

export function runInClone(dir: string, args: readonly string[], input?: string): Promise<string[]> {
  return runGit(dir, [IN_CLONE, ...args], input);
}

/** The id of the object at each ref of the catalog. */
async function remoteRefs(remote: Remote, dir: string): Promise<Map<string, string>> {
  const listed = await runRemote(remote, dir, ["ls-remote", "--", remote.catalog.url]);
  return new Map([...listed.matchAll(/^(\w+)\t(.*)/gm)].map(([, id = "", ref = ""]) => [ref, id]));
}

export async function remoteTip(remote: Remote, dir: string): Promise<string | undefined> {
  return (await remoteRefs(remote, dir)).get(`refs/heads/${remote.catalog.branch}`);
}

/** Replaces whatever is in `dir`. An empty catalog does not tell its object format, so that is `formatIfEmpty`. */
export async function cloneCatalog(
  remote: Remote,
  dir: string,
  target: string,
  formatIfEmpty: ObjectFormat = "sha1",
): Promise<CatalogClone> {
  const { url, branch, folder } = remote.catalog;
  const create = async (format: ObjectFormat): Promise<void> => {
    rmSync(dir, { recursive: true, force: true });
    mkdirSync(dir, { recursive: true });
    const options = ["--template=", `--initial-branch=${branch}`, `--object-format=${format}`];
    await runGit(dir, ["init", "--quiet", "--bare", ...options]);
  };
  await create(formatIfEmpty);
  const refs = await remoteRefs(remote, dir);
  const [someId] = refs.values();
  const format = someId?.length === SHA256_DIGITS ? "sha256" : "sha1";
  if (someId && format !== formatIfEmpty) await create(format);
  const objectIds = new Map<string, string>();
  if (!refs.has(`refs/heads/${branch}`)) return { dir, folder, objectIds, isNewBranch: refs.size > 0 };

  await runRemote(remote, dir, [
    "fetch",
    "--quiet",
    "--depth=1",
    "--no-tags",
    "--",
    url,
    `refs/heads/${branch}`,
  ]);
  const [tip = ""] = await runInClone(dir, ["rev-parse", "FETCH_HEAD"]);
  await runInClone(dir, ["update-ref", "HEAD", tip]);
  // Each record is "<mode> <type> <id>\t<path>". With --format, git would quote some paths in spite of -z.
  for await (const records of streamGit(dir, [IN_CLONE, "ls-tree", "-rz", tip], "\0")) {
    for (const record of records) {
      const tab = record.indexOf("\t");
      objectIds.set(record.slice(tab + 1), record.slice(tab - tip.length, tab));
    }
  }

  const path = `${folder}/${OWNED_FILES_RECORD}`;
  const owned = await readRecord({ dir, folder, objectIds });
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
  return object && (await runInClone(dir, ["cat-file", "blob", object])).join("\n");
}

export class DamagedRecord extends UsageError {}

/** What the record in the clone's folder says, if there is one. */
export async function readRecord(clone: CatalogClone): Promise<OwnedFiles | undefined> {
  const text = await readCatalogFile(clone, OWNED_FILES_RECORD);
  if (text === undefined) return undefined;
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), recordSchema), text);
  if (result.success) return result.output;
  throw new DamagedRecord(`the catalog's ${clone.folder}/${OWNED_FILES_RECORD} is damaged`, [
    "restore it from the catalog's history",
  ]);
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
    ...(await runInClone(
      dir,
      [...hash, "--stdin-paths"],
      files.map((file) => `${join(out, file)}\n`).join(""),
    )),
    ...(await runInClone(dir, [...hash, "--stdin"], `${JSON.stringify({ target, time, files }, null, 2)}\n`)),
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
  await runInClone(dir, ["read-tree", tip ?? "--empty"]);
  await runInClone(dir, ["update-index", "-z", "--index-info"], edits.join(""));
  return (await runInClone(dir, ["write-tree"]))[0];
}
