import { bytesOf } from "../../../base/files/chunks.ts";
import { emitDataStream } from "../../../compiler/emit/data-stream.ts";
import { Platforms } from "../../../compiler/resolve/platforms.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import { knowledgeOf } from "../../../compiler/resolve/theory.ts";
import { atomsOf } from "../../../model/applicability/expression.ts";
import type { Benchmark } from "../../../model/benchmark.ts";
import type { Migration } from "../../../model/migrations/migration.ts";
import type { Renames } from "../../../model/migrations/names.ts";
import type { Family } from "../../../model/resolved.ts";
import type { Stream } from "../../stream/model.ts";
import { readStream } from "../../stream/read.ts";
import type { DeclaredSuccessors, ProductRelease } from "../product-release.ts";

interface DeclaredRenames {
  readonly migrations: readonly Migration[];
  readonly renames: Renames;
}

/**
 * Writes the product's data stream and reads it back, so that a tree and a stream file are compared in the
 * same form.
 */
export function sideOfBuild(
  resolution: Resolution,
  benchmark: Benchmark,
  declared: DeclaredRenames,
): ProductRelease {
  const { path, chunks } = emitDataStream(benchmark, new Date(0));
  return sideOfStream(resolution, readStream(bytesOf(chunks), path), declared);
}

/** A stream, with what its tree knows beyond it. */
export function sideOfStream(
  { session, sources, families }: Resolution,
  stream: Stream,
  declared: DeclaredRenames,
): ProductRelease {
  const { facts } = knowledgeOf(session, sources, new Platforms(session, sources));
  return {
    stream,
    successors: successorsFrom(declared, families),
    // A stream spells out a package's epoch and the sources do not, so their versions cannot be compared.
    facts: facts.filter(
      (fact) => !atomsOf(fact).some(({ name, versions }) => name === "package" && versions.length > 0),
    ),
  };
}

export function successorsFrom(
  { migrations, renames }: DeclaredRenames,
  families: readonly Family[],
): DeclaredSuccessors {
  const splits = new Map(
    families.flatMap(({ rule, mode, live }) =>
      mode === "split" ? [[rule.id, live.map((one) => one.rule.id)] as const] : [],
    ),
  );
  const formerNames = (wanted: Migration["kind"]): string[] =>
    migrations.flatMap(({ kind, from }) => (kind === wanted ? from : []));
  const heirs = (id: string): string[] => renames.rules(id).flatMap((next) => splits.get(next) ?? next);
  const selectors = migrations.flatMap(({ kind, of = "", from }) => {
    if (kind !== "selector") return [];
    const current = renames.variable(of);
    const names = [current, ...formerNames("variable").filter((name) => renames.variable(name) === current)];
    return names.map((name) => [`${name}=${from}`, [renames.selector(of, from)]] as const);
  });
  return {
    rule: new Map([...splits, ...formerNames("rule").map((id) => [id, heirs(id)] as const)]),
    variable: new Map(formerNames("variable").map((id) => [id, [renames.variable(id)]])),
    selector: new Map(selectors),
  };
}
