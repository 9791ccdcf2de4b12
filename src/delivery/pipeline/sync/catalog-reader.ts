import { type Client, PAGES, unlessMissing } from "./client.ts";
import { CatalogError, inCatalog } from "./failures.ts";
import { tokenPrefix } from "./ownership.ts";

/** A live token that sync made for this tree. */
export interface AccessToken {
  readonly id: number;
  readonly catalog: number;
  readonly target: string;
  readonly created: number;
  readonly expires: number;
}

export interface CatalogProject {
  readonly id: number;
  readonly path: string;
  /** Whether the tree's jobs can read it only if its job token allowlist names the tree's project. */
  readonly restricted: boolean;
}

/** The requests that read a catalog, and the failures that they have met. */
export class CatalogReader {
  readonly failures: CatalogError[] = [];
  /** Recorded catalogs for which GitLab answered 404. */
  readonly missing = new Set<number>();
  private readonly client: Client;
  private readonly tree: number;

  /** `tree` is the number of the project that holds the tree. */
  constructor(client: Client, tree: number) {
    this.client = client;
    this.tree = tree;
  }

  /** Undefined if the request fails in a way that need not stop the other catalogs. */
  async attempt<T>(purpose: string, request: Promise<T>): Promise<T | undefined> {
    try {
      return await inCatalog(purpose, request);
    } catch (cause) {
      if (!(cause instanceof CatalogError)) throw cause;
      this.failures.push(cause);
      return undefined;
    }
  }

  /** The same for a catalog that is known only from a record, and so may well have been deleted. */
  attemptRecorded<T>(id: number, request: Promise<T>): Promise<T | undefined> {
    const answer = unlessMissing(request).then((found) => {
      if (found === undefined) this.missing.add(id);
      return found;
    });
    return this.attempt(`read project ${id}, which sync has on record`, answer);
  }

  async project(pathOrId: string | number): Promise<CatalogProject> {
    const { id, path_with_namespace: path, ...access } = await this.client.Projects.show(pathOrId);
    const membersOnly =
      access.visibility === "private" ||
      access.visibility === "internal" ||
      access.repository_access_level === "private";
    // A project's own jobs can always read it.
    const restricted = membersOnly && id !== this.tree;
    return { id, path: typeof path === "string" ? path : String(pathOrId), restricted };
  }

  async tokens(catalog: number): Promise<AccessToken[]> {
    const prefix = tokenPrefix(this.tree);
    return (await this.client.ProjectAccessTokens.all(catalog, PAGES))
      .filter(({ name, active, revoked }) => active && !revoked && name.startsWith(prefix))
      .map(({ id, name, created_at, expires_at }) => ({
        id,
        catalog,
        target: name.slice(prefix.length),
        created: Date.parse(created_at),
        expires: Date.parse(expires_at),
      }));
  }

  /** Whether the catalog's job token allowlist has the tree's project. */
  async listing(catalog: number): Promise<"listed" | "absent" | "unsupported"> {
    const projects = await unlessMissing(this.client.ProjectJobTokenScopes.showInboundAllowList(catalog));
    if (!projects) return "unsupported";
    return projects.some(({ id }) => id === this.tree) ? "listed" : "absent";
  }
}
