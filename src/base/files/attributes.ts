import { chmodSync, lchownSync, lstatSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { succeeds } from "./system-error.ts";

const SET_USER_AND_GROUP_ID = 0o6000;

export interface FileOwner {
  readonly uid: number;
  readonly gid: number;
}

/** What a file, folder or link has besides its content. What is absent is left to the defaults. */
export interface FileAttributes {
  /** The permissions, with the setuid, setgid and sticky bits. */
  readonly mode?: number;
  readonly owner?: FileOwner;
}

export function attributesOf(stats: Stats): FileAttributes {
  const owner = { uid: stats.uid, gid: stats.gid };
  return stats.isSymbolicLink() ? { owner } : { owner, mode: stats.mode & 0o7777 };
}

/**
 * Sets the attributes of a new file, folder or link. Returns false if the owner could not be set, which takes root.
 * What root makes belongs by default to the owner of its folder, so that `sudo` does not lock a user out of a tree.
 */
export function setAttributes(path: string, { mode, owner }: FileAttributes): boolean {
  const wanted = owner ?? (process.geteuid?.() === 0 ? statSync(dirname(path)) : undefined);
  const made = lstatSync(path);
  const hasOwner =
    !wanted ||
    (made.uid === wanted.uid && made.gid === wanted.gid) ||
    succeeds(() => lchownSync(path, wanted.uid, wanted.gid));
  if (!hasOwner) succeeds(() => lchownSync(path, made.uid, wanted.gid));
  // The mode comes last, as a change of owner clears setuid. A program must not come to run as someone else.
  if (mode !== undefined && mode !== (made.mode & 0o7777))
    chmodSync(path, hasOwner || made.isDirectory() ? mode : mode & ~SET_USER_AND_GROUP_ID);
  return hasOwner;
}
