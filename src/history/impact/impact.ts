import { resolveValid } from "../../authoring/components/describe.ts";
import { ContentError, error, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { Platforms } from "../../compiler/resolve/platforms.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import { knowledgeOf } from "../../compiler/resolve/theory.ts";
import { formatExpression, join } from "../../model/applicability/expression.ts";
import { findSystem, TooHardError } from "../../model/applicability/prover.ts";
import { isVersion } from "../../model/applicability/versions.ts";
import type { Component } from "../../model/content.ts";
import type { Tree } from "../../tree/tree.ts";
import { type Declared, EDITED_TOGETHER } from "../query/result.ts";
import { type CrossedChange, crossedChanges } from "./declared.ts";
import { VersionedPackages } from "./packages.ts";
import { type CoverageLoss, VersionSwitch, type AffectedRule } from "./rules.ts";

export interface ImpactRequest {
  readonly product: string;
  readonly from: string;
  readonly to: string;
  /** The packages whose version changes. By default all of the component's do. */
  readonly packages?: readonly string[];
}

export interface Impact extends Required<ImpactRequest> {
  readonly component: string;
  readonly direction: "upgrade" | "downgrade" | "none";
  readonly declared: readonly CrossedChange[];
  /** Entries of the changelog that name no version of the software, so may or may not lie between the two. */
  readonly unplaced: Component["changelog"];
  /** The ids of the declared changes to which no variant, platform or pull request has reacted. */
  readonly unanswered: readonly string[];
  readonly starts: readonly AffectedRule[];
  readonly stops: readonly AffectedRule[];
  readonly controls: readonly (CoverageLoss & {
    readonly policy: string;
    readonly id: string;
    readonly title: string;
  })[];
  readonly profiles: readonly (CoverageLoss & { readonly id: string; readonly title: string })[];
}

/** `askIndex` is called only if a declared change lies between the versions, as a first index is slow to make. */
export async function assessImpact(
  tree: Tree,
  component: Component,
  request: ImpactRequest,
  askIndex: () => Promise<readonly Declared[]>,
): Promise<Impact> {
  const { product, from, to, packages = component.packages } = request;
  checkRequest(component, request);
  const resolution = await resolveValid(tree, product);
  const software = new VersionedPackages(resolution, packages);
  const crossed = crossedChanges(resolution, component, software, request);
  const indexed = crossed.length > 0 ? await askIndex() : [];
  const declared = crossed.map((change) => ({
    ...change,
    reactions:
      indexed
        .find(({ id }) => id === change.id)
        ?.reactions.filter(({ evidence }) => evidence !== EDITED_TOGETHER) ?? [],
  }));
  const [up, down] = [software.reaches(to, from), software.reaches(from, to)];
  try {
    return {
      ...{ component: component.name, product, from, to, packages, declared },
      direction: up === down ? "none" : up ? "upgrade" : "downgrade",
      unplaced: component.changelog.filter((entry) => typeof entry === "string" || !isVersion(entry.version)),
      unanswered: declared
        .filter(({ adapted, reactions }) => adapted.length + reactions.length === 0)
        .map(({ id }) => id),
      ...prove(resolution, software, request),
    };
  } catch (cause) {
    if (!(cause instanceof TooHardError)) throw cause;
    const message = `cannot prove which rules of this component apply: ${cause.message}`;
    throw new ContentError(error("limit", message, startOf(component.origin.file)));
  }
}

function checkRequest({ name, packages }: Component, request: ImpactRequest): void {
  for (const end of ["from", "to"] as const) {
    if (!isVersion(request[end]))
      throw new UsageError(`--${end}: "${request[end]}" is not a version`, [
        "a version looks like 8.7, 9.2p1 or 1:9.2p1-2",
      ]);
  }
  const foreign = request.packages?.find((each) => !packages.includes(each));
  if (foreign !== undefined)
    throw new UsageError(`--package: ${name} has no package "${foreign}"`, [
      `it has: ${packages.join(", ") || "none"}`,
    ]);
}

function prove(
  resolution: Resolution,
  software: VersionedPackages,
  { product, from, to }: ImpactRequest,
): Pick<Impact, "starts" | "stops" | "controls" | "profiles"> {
  const { session, sources, policies, profiles } = resolution;
  const { facts } = knowledgeOf(session, sources, new Platforms(session, sources));
  // From facts that cannot hold, it would follow that nothing changes.
  for (const version of [from, to]) {
    if (findSystem(software.at(version, join("and", facts)), software.theory)) continue;
    const pins = facts.filter((fact) => software.boundariesIn(fact).length > 0).map(formatExpression);
    throw new UsageError(`the facts of ${product} rule out version ${version}`, [
      `${sources.product.file} says: ${(pins.length > 0 ? pins : facts.map(formatExpression)).join(", ")}`,
    ]);
  }
  const move = new VersionSwitch(resolution, software, facts, from, to);
  return {
    starts: move.starts,
    stops: move.stops,
    controls: policies.flatMap(({ id: policy, controls }) =>
      controls.flatMap((control) => {
        const loss = move.lossOf(control);
        return loss ? { policy, id: control.id, title: control.title, ...loss } : [];
      }),
    ),
    profiles: profiles.flatMap((profile) => {
      const loss = profile.hidden ? undefined : move.lossOf(profile);
      return loss ? { id: profile.id, title: profile.title, ...loss } : [];
    }),
  };
}
