// What an upgrade or a downgrade of a component does to one product.
//
// declared.ts finds the declared changes that lie between the two versions. rules.ts proves, from the platforms of the
// rules, which of them start or stop applying, and what controls and profiles lose by that. packages.ts puts a version
// into a platform expression for it. The history is read only for the reactions to the declared changes.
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
import { EDITED_TOGETHER, type Declared } from "../query/result.ts";
import { crossedChanges, type CrossedChange } from "./declared.ts";
import { VersionedPackages } from "./packages.ts";
import { VersionSwitch, type AffectedRule, type CoverageLoss } from "./rules.ts";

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
  /** How many entries the component's changelog has. With none, an empty `declared` says nothing about the upgrade. */
  readonly changelogEntries: number;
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

/** `declaredWithReactions` is called only if a declared change lies between the versions, as a first index is slow to make. */
export async function assessImpact(
  tree: Tree,
  component: Component,
  request: ImpactRequest,
  declaredWithReactions: () => Promise<readonly Declared[]>,
): Promise<Impact> {
  const { product, from, to, packages = component.packages } = request;
  checkRequest(component, request);
  const resolution = await resolveValid(tree, product);
  const versioned = new VersionedPackages(resolution, packages);
  const crossed = crossedChanges(resolution, component, versioned, request);
  const indexed = crossed.length > 0 ? await declaredWithReactions() : [];
  const declared = crossed.map((change) => ({
    ...change,
    reactions:
      indexed
        .find(({ id }) => id === change.id)
        ?.reactions.filter(({ evidence }) => evidence !== EDITED_TOGETHER) ?? [],
  }));
  const [up, down] = [versioned.reaches(to, from), versioned.reaches(from, to)];
  try {
    return {
      component: component.name,
      product,
      from,
      to,
      packages,
      changelogEntries: component.changelog.length,
      declared,
      direction: up === down ? "none" : up ? "upgrade" : "downgrade",
      unplaced: component.changelog.filter((entry) => typeof entry === "string" || !isVersion(entry.version)),
      unanswered: declared
        .filter(({ adapted, reactions }) => adapted.length + reactions.length === 0)
        .map(({ id }) => id),
      ...prove(resolution, versioned, request),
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
  const unknown = request.packages?.find((each) => !packages.includes(each));
  if (unknown !== undefined)
    throw new UsageError(`--package: ${name} has no package "${unknown}"`, [
      `it has: ${packages.join(", ") || "none"}`,
    ]);
}

function prove(
  resolution: Resolution,
  versioned: VersionedPackages,
  { product, from, to }: ImpactRequest,
): Pick<Impact, "starts" | "stops" | "controls" | "profiles"> {
  const { session, sources, policies, profiles } = resolution;
  const { facts } = knowledgeOf(session, sources, new Platforms(session, sources));
  // If the product's facts rule a version out, no system has it, and the proof would wrongly find no effect.
  for (const version of [from, to]) {
    if (findSystem(versioned.at(version, join("and", facts)), versioned.theory)) continue;
    const versionFacts = facts
      .filter((fact) => versioned.boundariesIn(fact).length > 0)
      .map(formatExpression);
    throw new UsageError(`the facts of ${product} rule out version ${version}`, [
      `${sources.product.file} says: ${(versionFacts.length > 0 ? versionFacts : facts.map(formatExpression)).join(", ")}`,
    ]);
  }
  const versionSwitch = new VersionSwitch(resolution, versioned, facts, from, to);
  return {
    starts: versionSwitch.starts,
    stops: versionSwitch.stops,
    controls: policies.flatMap(({ id: policy, controls }) =>
      controls.flatMap((control) => {
        const loss = versionSwitch.lossOf(control);
        return loss ? { policy, id: control.id, title: control.title, ...loss } : [];
      }),
    ),
    profiles: profiles.flatMap((profile) => {
      const loss = profile.hidden ? undefined : versionSwitch.lossOf(profile);
      return loss ? { id: profile.id, title: profile.title, ...loss } : [];
    }),
  };
}
