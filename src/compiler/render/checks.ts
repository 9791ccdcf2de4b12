import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { expressionId } from "../../model/applicability/expression.ts";
import type { Benchmark, DictionaryItem } from "../../model/benchmark.ts";
import { within, type CpeItem } from "../../model/content.ts";
import { ovalId } from "../../model/ids.ts";
import type { Platform, ResolvedProfile } from "../../model/resolved.ts";
import { checkFiles } from "../../tree/index.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Session } from "../cache/session.ts";
import { resolveTemplate, type Resolution } from "../resolve/product.ts";
import { atomsOfPlatforms, type PlatformTests } from "./applicability.ts";
import { OvalIndex, type OvalPart } from "./oval/entity-index.ts";
import { expandSharedCheck, extraChecksUnit, sharedCheckUnit, type SharedCheck } from "./shared-checks.ts";

/** OVAL by the name of its rule or file. */
export type NamedParts = ReadonlyMap<string, OvalPart>;

async function renderChecks(session: Session, checks: readonly SharedCheck[]): Promise<NamedParts> {
  const parts = checks.map(async (check): Promise<[string, OvalPart]> => {
    const entities = (await session.run(sharedCheckUnit, check)) ?? [];
    return [check.id, { entities, source: (reader) => expandSharedCheck(reader, check) }];
  });
  return new Map(await Promise.all(parts));
}

/** Where several sources have a part of one name, the first that is for the product hides the others. */
export async function indexParts(session: Session, sources: readonly NamedParts[]): Promise<OvalIndex> {
  const chosen = new Map<string, OvalPart>();
  for (const [name, part] of sources.flatMap((parts) => [...parts])) {
    if (part.entities.length > 0 && !chosen.has(name)) chosen.set(name, part);
  }
  const index = new OvalIndex(session);
  await index.add(chosen.values());
  return index;
}

/** The OVAL that belongs to no rule, best source first: what rules can draw on, and what platforms can. */
export async function renderSharedChecks(
  resolution: Resolution,
  platformTests: PlatformTests,
): Promise<Record<"forRules" | "forPlatforms", NamedParts[]>> {
  const { session, sources } = resolution;
  const extras = ((await session.run(extraChecksUnit, undefined)) ?? []).flatMap(
    ([id, use]): SharedCheck[] => {
      const template = resolveTemplate(resolution, use);
      return template ? [{ id, title: id, template, language: "oval" }] : [];
    },
  );
  const [extra, shared, ofItems, ofTests] = await Promise.all([
    renderChecks(session, extras),
    renderChecks(session, checkFiles(session)),
    renderChecks(
      session,
      checkFiles(
        session,
        sources.product.cpeDirs.map((dir) => `${dir}/oval`),
      ),
    ),
    renderChecks(
      session,
      [...platformTests.values()].flatMap(({ check }) => check ?? []),
    ),
  ]);
  return { forRules: [extra, shared], forPlatforms: [ofItems, shared, ofTests] };
}

/** The CPE dictionary, and the OVAL behind it and behind the platforms in use. */
export async function linkPlatforms(
  { session, sources, cpeItems }: Resolution,
  index: OvalIndex,
  platformTests: PlatformTests,
  platforms: readonly Platform[],
  profiles: readonly ResolvedProfile[],
): Promise<Pick<Benchmark, "platformChecks" | "dictionary" | "cpeOval">> {
  const platformChecks = new Map<string, string>();
  for (const atom of atomsOfPlatforms(platforms)) {
    const platformTest = platformTests.get(expressionId(atom));
    if (platformTest)
      platformChecks.set(
        platformTest.id,
        definitionOf(session, index, cpeItems.get(atom.name), platformTest.checkId),
      );
  }
  const ofProfiles = [...cpeItems.values()].filter(({ name }) =>
    profiles.some(({ cpeNames }) => cpeNames.includes(name)),
  );
  const items = new Map([...ofProfiles, ...sources.product.cpes].map((item) => [item.name, item]));
  const dictionary = [...items.values()].map((item) => dictionaryItem(session, index, item));

  // OpenSCAP finds the platforms' OVAL only through a dictionary, so a product without a CPE lists its platforms.
  if (dictionary.length === 0) {
    dictionary.push(
      ...[...platformChecks].map(([id, checkId]) => ({
        name: `cpe:/a:${id.replace(/[^\w.-]/g, "_")}`,
        title: id,
        checkId,
      })),
    );
  }

  const cpeOval = index.closure([...dictionary.map(({ checkId }) => checkId), ...platformChecks.values()]);
  await index.checkReferences(cpeOval);
  return { platformChecks, dictionary, cpeOval };
}

export function dictionaryItem(session: Session, index: OvalIndex, item: CpeItem): DictionaryItem {
  const checkId = definitionOf(session, index, item, item.checkId ?? item.id);
  return { name: item.name, title: item.title, checkId };
}

/** The id of the definition that checks a platform. If there is none, that is reported. */
function definitionOf(session: Session, index: OvalIndex, item: CpeItem | undefined, name: string): string {
  const id = ovalId("def", name);
  if (item && !index.has(id)) {
    const message = `no OVAL definition "${name}" checks the platform "${item.id}"`;
    const place = placeOf(session, within(item.origin, "check_id"));
    session.report(errorAt(place, "oval-reference", message, didYouMean(name, index.names("definition"))));
  }
  return id;
}
