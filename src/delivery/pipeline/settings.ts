import { existsSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import * as v from "valibot";
import { ContentError, type Location } from "../../base/diagnostics/diagnostic.ts";
import { within } from "../../model/content.ts";
import { compilePipelineSchema, type KubernetesSettings } from "../../model/schema/pipeline.ts";
import { settingsSchema } from "../../model/schema/tree.ts";
import { findYaml } from "../../tree/files.ts";
import { originOf, placeOf, readDocument } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import { Reader } from "../../tree/reader.ts";
import { readTargets } from "../../tree/targets.ts";
import type { Tree } from "../../tree/tree.ts";

/** The git repository to which a target is published. */
export interface Catalog {
  readonly url: string;
  readonly branch: string;
  /** By default, the target's id. */
  readonly folder: string;
  /** Tokens are made only for a managed one. An external one is not on the tree's GitLab. */
  readonly type: "managed" | "unmanaged" | "external";
  /** Its path or number in GitLab, if the URL does not tell. */
  readonly project?: string;
}

export interface PipelineTarget {
  readonly id: string;
  readonly product: string;
  readonly catalog?: Catalog;
  /** Whether both the target and the tree turn the pipeline on. Then it has a catalog. */
  readonly enabled: boolean;
  readonly tokenVariable: string;
  /** The GitLab environment that only its publish job has, and so the scope for its token. */
  readonly environment: string;
  /** What to export into the catalog, and where content.yml says so. */
  readonly kubernetes?: KubernetesSettings & { readonly location?: Location };
}

/** It has either `value` or `fromEnv`. */
export interface CiVariable {
  readonly value?: string;
  readonly fromEnv?: string;
  readonly protected: boolean;
  readonly masked: boolean;
}

export interface Pipeline {
  readonly enabled: boolean;
  /** The tree's folder within its git repository. Empty at the top, or outside one. */
  readonly folder: string;
  readonly gitlab?: { readonly url: string; readonly project: string };
  /** A layer often has its lower tree as one. */
  readonly hasSubmodules: boolean;
  readonly image: string;
  /** Shell commands after which `command` runs this tool. */
  readonly install: readonly string[];
  /** It has `--no-python` if the tree was opened so. */
  readonly command: string;
  readonly ciVariables: Readonly<Record<string, CiVariable>>;
  /** The text of each file, or null for one to remove. */
  readonly pipelineFiles: Readonly<Record<string, string | null>>;
  /** All targets, including those that are not enabled. */
  readonly targets: readonly PipelineTarget[];
}

function tokenVariableOf(target: string): string {
  return `ACCESS_TOKEN_${target.replace(/\W/g, "_")}`;
}

/** Only the top layer counts: a tree must never publish to the catalogs of the one that it extends. */
export function loadPipeline(tree: Tree, { python = true } = {}): Pipeline {
  const reader = new Reader({ tree });
  const file = findYaml(reader, tree.layout.root, "content");
  const settings =
    file === undefined ? v.parse(settingsSchema, {}) : readDocument(reader, originOf(file), settingsSchema);
  const given = settings.compilePipeline ?? v.parse(compilePipelineSchema, {});
  const origins = readTargets(reader).map(({ origin }) => origin);
  const targets = (settings.targets ?? []).map((target, index): PipelineTarget => {
    const { id, product, catalog, enableCompilePipeline, kubernetes } = target;
    const origin = origins[index];
    return {
      id,
      product,
      catalog: catalog && { ...catalog, folder: catalog.folder ?? id },
      enabled: given.enabled && enableCompilePipeline,
      tokenVariable: tokenVariableOf(id),
      environment: `catalog/${id}`,
      kubernetes: kubernetes && {
        ...kubernetes,
        location: origin && placeOf(reader, within(origin, "kubernetes")).location,
      },
    };
  });

  const problems = targets.flatMap((target, index) => {
    const [problem, origin] = [problemOf(target, targets.slice(0, index)), origins[index]];
    return problem && origin ? errorAt(placeOf(reader, within(origin, "id")), "invalid-target", problem) : [];
  });
  if (problems.length > 0) throw new ContentError(...problems);

  const top = topOfRepository(tree.files.root);
  return {
    ...given,
    command: python ? given.command : `${given.command} --no-python`,
    folder: relative(top, realpathSync(tree.files.root)),
    hasSubmodules: existsSync(join(top, ".gitmodules")),
    targets,
    ciVariables: mapValues(given.ciVariables, (entry) => {
      if (typeof entry === "string") return { value: entry, protected: false, masked: false };
      const secret = entry.fromEnv !== undefined;
      return { ...entry, protected: entry.protected ?? secret, masked: entry.masked ?? secret };
    }),
    pipelineFiles: mapValues(given.pipelineFiles, (text) =>
      typeof text === "string" && text !== "{remove}" ? text : null,
    ),
  };
}

/** The real folder that holds `.git`. Outside a repository it is the tree's own. */
export function topOfRepository(root: string): string {
  const real = realpathSync(root);
  for (let top = real; top !== dirname(top); top = dirname(top))
    if (existsSync(join(top, ".git"))) return top;
  return real;
}

function problemOf(target: PipelineTarget, earlier: readonly PipelineTarget[]): string | undefined {
  const { id, catalog, enabled, tokenVariable } = target;
  if (!catalog) return enabled ? `the target "${id}" has the pipeline enabled, but no catalog` : undefined;
  for (const other of earlier) {
    if (!other.catalog) continue;
    const both = `the targets "${other.id}" and "${id}"`;
    if (other.tokenVariable === tokenVariable) return `${both} would share the variable ${tokenVariable}`;
    const [a, b] = [`${catalog.folder}/`, `${other.catalog.folder}/`];
    const together =
      repositoryOf(catalog) === repositoryOf(other.catalog) && catalog.branch === other.catalog.branch;
    if (together && (a.startsWith(b) || b.startsWith(a)))
      return `${both} would share a folder of their catalog`;
  }
  return undefined;
}

/** A key that is equal for the HTTPS and SSH URLs of one repository. */
export function repositoryOf({ url }: Catalog): string {
  return url.replace(/^(\w+:\/\/)?([^/@]*@)?|(\.git)?\/*$/g, "").replace(/:(\d+\/)?/, "/");
}

function mapValues<A, B>(record: Record<string, A>, change: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}
