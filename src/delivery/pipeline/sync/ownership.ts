// Sync marks what it owns in a variable's description and in a token's name, so any checkout can read that from GitLab.
import { createHash } from "node:crypto";
import { ContentError, error } from "../../../base/diagnostics/diagnostic.ts";
import { SYNC_ENVIRONMENT } from "../generate.ts";

const VERSION = "1";
const MARK = / ?\[content-sync v(\d+) ([^\]]*)\]/;
const LONGEST_DESCRIPTION = 255;

/** Variables that list catalogs by their numbers, so that sync finds also those that content.yml no longer names. */
export const RECORDS = {
  tokens: { key: "CONTENT_SYNC_CATALOGS", scope: SYNC_ENVIRONMENT },
  /** An entry of an allowlist can bear no mark. Only those in this record were added by sync. */
  allowlists: { key: "CONTENT_SYNC_ALLOWLISTS", scope: SYNC_ENVIRONMENT },
};

/** Exists for a moment, to try whether GitLab keeps a mark. */
export const PROBE = { key: "CONTENT_SYNC_PROBE", scope: SYNC_ENVIRONMENT };

export type OwnershipMark =
  | { readonly kind: "made" | "adopted" }
  /** The digest tells whether the variable still holds that token. `life` is in days, if GitLab cut it short. */
  | { readonly kind: "token"; readonly id: number; readonly digest: string; readonly life?: number };

export function readMark(key: string, description: string): OwnershipMark | undefined {
  const [, version, fields = ""] = MARK.exec(description) ?? [];
  if (version === undefined) return undefined;
  if (version !== VERSION)
    throw new ContentError(
      error(
        "sync-format",
        `the variable ${key} is marked in format ${version}, and this release knows format ${VERSION}`,
        undefined,
        ["use the release of content that last synced this project"],
      ),
    );
  const [kind, id, digest = "", life] = fields.split(" ");
  if (kind === "token") return { kind, id: Number(id), digest, life: Number(life) || undefined };
  return kind === "made" || kind === "adopted" ? { kind } : undefined;
}

/** The description with this mark, or with none. What a person wrote in it is kept, as far as it fits. */
export function withMark(description: string, mark: OwnershipMark | undefined): string {
  const written = description.replace(MARK, "");
  if (!mark) return written;
  const fields =
    mark.kind === "token" ? [mark.kind, mark.id, mark.digest, mark.life ?? []].flat() : [mark.kind];
  const text = ` [content-sync v${VERSION} ${fields.join(" ")}]`;
  return (written.slice(0, LONGEST_DESCRIPTION - text.length) + text).trim();
}

/** Only for tokens: they are random, so their digest gives nothing away. */
export function digestOf(token: string): string {
  return createHash("sha256").update(token).digest("hex").slice(0, 12);
}

/** A token's name is this and its target's id. Trees that share a catalog differ in their project. */
export function tokenPrefix(project: number): string {
  return `content-sync/v${VERSION}/${project}/`;
}
