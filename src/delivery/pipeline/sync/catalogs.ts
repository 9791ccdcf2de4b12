// Reads the catalogs' projects. Each may fail by itself, and what could not be read is unknown, never absent.
import { ContentError, error } from "../../../base/diagnostics/diagnostic.ts";
import type { Pipeline, PipelineTarget } from "../settings.ts";
import { type AccessToken, type CatalogProject, CatalogReader } from "./catalog-reader.ts";
import type { Client } from "./client.ts";
import { projectAt } from "./connection.ts";
import type { CatalogError } from "./failures.ts";

/** A catalog's list of the projects whose jobs may read it. */
export interface Allowlist {
  readonly catalog: number;
  readonly path: string;
  /** Whether the tree's project is on it. "unsupported" if this GitLab has no API for the list. */
  readonly listing: "listed" | "absent" | "unsupported";
  /** Whether an enabled target has this catalog, or may have. */
  readonly inUse: boolean;
  /** Whether sync is to put the tree on it: the catalog is managed, and not everyone can read it. */
  readonly needed: boolean;
}

export interface CatalogsState {
  /** The enabled targets whose catalogs are managed and were read, each with its catalog's project. */
  readonly managed: readonly { readonly target: PipelineTarget; readonly catalog: number }[];
  /** Those whose catalogs could not be read. All that they have stays as it is. */
  readonly unreachable: readonly PipelineTarget[];
  readonly tokens: readonly AccessToken[];
  readonly allowlists: readonly Allowlist[];
  /** Catalogs whose tokens or allowlist could not be read. They stay on record. */
  readonly unread: RecordedCatalogs;
  /** Recorded catalogs that were deleted, or that the user may no longer see. */
  readonly lostCatalogs: readonly number[];
  readonly failures: readonly CatalogError[];
}

/** An enabled target, with the path or number of its catalog's project. */
export interface NamedCatalog {
  readonly target: PipelineTarget;
  readonly path: string;
}

/** The catalogs in which earlier runs made tokens, and those on whose allowlists they put the tree. */
export interface RecordedCatalogs {
  readonly tokens: readonly number[];
  readonly allowlists: readonly number[];
}

/** Leaves out catalogs that are not on this GitLab, which is an error for a managed one. */
export function namedCatalogs({ targets }: Pipeline, gitlabUrl: string): NamedCatalog[] {
  return targets.flatMap((target) => {
    if (!target.enabled || !target.catalog || target.catalog.type === "external") return [];
    const path = target.catalog.project ?? projectAt(target.catalog.url, gitlabUrl);
    if (path) return { target, path };
    if (target.catalog.type === "unmanaged") return [];
    throw new ContentError(
      error("invalid-target", `the catalog of the target "${target.id}" is not on ${gitlabUrl}`, undefined, [
        'give the catalog "type: external" in content.yml, or name its "project"',
      ]),
    );
  });
}

export async function observeCatalogs(
  client: Client,
  tree: number,
  named: readonly NamedCatalog[],
  recorded: RecordedCatalogs,
): Promise<CatalogsState> {
  const reader = new CatalogReader(client, tree);
  const wanted = named.filter(({ target }) => target.catalog?.type === "managed");
  const projects = new Map<string, CatalogProject>();
  const tokensIn = new Map<number, AccessToken[]>();
  for (const path of new Set(wanted.map((each) => each.path))) {
    const ids = wanted.filter((each) => each.path === path).map(({ target }) => target.id);
    const purpose = `read ${path}, the catalog of ${ids.join(", ")}`;
    const project = await reader.attempt(purpose, reader.project(path));
    if (!project) continue;
    projects.set(path, project);
    const found = await reader.attempt(purpose, reader.tokens(project.id));
    if (found) tokensIn.set(project.id, found);
  }
  const current = new Map([...projects.values()].map((project) => [project.id, project]));
  for (const id of recorded.tokens.filter((each) => !current.has(each))) {
    const found = await reader.attemptRecorded(id, reader.tokens(id));
    if (found) tokensIn.set(id, found);
  }

  const managed = [];
  const unreachable: PipelineTarget[] = [];
  for (const { target, path } of wanted) {
    const catalog = projects.get(path)?.id;
    if (catalog !== undefined && tokensIn.has(catalog)) managed.push({ target, catalog });
    else unreachable.push(target);
  }

  const allowlists = await readAllowlists(
    reader,
    current,
    recorded.allowlists,
    (project) =>
      named.some(({ path }) => isPathOf(project, path)) ||
      (tokensIn.get(project.id) ?? []).some(({ target }) => unreachable.some(({ id }) => id === target)),
  );
  // While a target's project is unknown, a recorded one that is missing may be that very project.
  const lostCatalogs = wanted.every(({ path }) => projects.has(path)) ? [...reader.missing] : [];
  const besides = (ids: readonly number[], read: readonly number[]): number[] =>
    ids.filter((id) => !read.includes(id) && !lostCatalogs.includes(id));
  const allowlistsRead = allowlists.map(({ catalog }) => catalog);
  const unread = {
    tokens: besides(recorded.tokens, [...tokensIn.keys()]),
    allowlists: besides(recorded.allowlists, allowlistsRead),
  };
  const tokens = [...tokensIn.values()].flat();
  return { managed, unreachable, tokens, allowlists, unread, lostCatalogs, failures: reader.failures };
}

/** `current` has the managed catalogs. Any other may still be in use, by an unmanaged or unreachable target. */
async function readAllowlists(
  reader: CatalogReader,
  current: ReadonlyMap<number, CatalogProject>,
  recorded: readonly number[],
  mayBeInUse: (project: CatalogProject) => boolean,
): Promise<Allowlist[]> {
  const needed = [...current.values()].filter(({ restricted }) => restricted).map(({ id }) => id);
  const allowlists: Allowlist[] = [];
  for (const catalog of new Set([...needed, ...recorded])) {
    const project = current.get(catalog) ?? (await reader.attemptRecorded(catalog, reader.project(catalog)));
    if (!project) continue;
    const { path } = project;
    const listing = await reader.attempt(`read the job token allowlist of ${path}`, reader.listing(catalog));
    const inUse = current.has(catalog) || mayBeInUse(project);
    if (listing) allowlists.push({ catalog, path, listing, inUse, needed: needed.includes(catalog) });
  }
  return allowlists;
}

/** GitLab ignores case in paths. */
function isPathOf({ id, path }: CatalogProject, pathOrId: string): boolean {
  return pathOrId === String(id) || pathOrId.toLowerCase() === path.toLowerCase();
}
