import type { Profile, Rule, SelectableItem, Stream, XccdfEntity, XccdfItem } from "./model.ts";

/** The part of an id between `xccdf_` and its kind, such as `org.ssgproject.content`, on each side. */
export interface NamespaceChange {
  readonly from: string;
  readonly to: string;
}

function idsOf({ profiles, groups, rules, values }: Stream): Set<string> {
  return new Set([profiles, groups, rules, values].flatMap((entities) => [...entities.keys()]));
}

function namespacesOf(ids: ReadonlySet<string>): Set<string> {
  return new Set([...ids].flatMap((id) => /^xccdf_([^_]+)_/.exec(id)?.[1] ?? []));
}

function oldIdOf(id: string, { from, to }: NamespaceChange): string {
  const prefix = `xccdf_${to}_`;
  return id.startsWith(prefix) ? `xccdf_${from}_${id.slice(prefix.length)}` : id;
}

/** A namespace that only the old stream has, whose ids are found again in one that only the new stream has. */
export function namespaceChangeOf(before: Stream, after: Stream): NamespaceChange | undefined {
  const [oldIds, newIds] = [idsOf(before), idsOf(after)];
  const [old, current] = [namespacesOf(oldIds), namespacesOf(newIds)];
  const fresh = [...current].filter((to) => !old.has(to));
  return [...old]
    .filter((from) => !current.has(from))
    .flatMap((from) => fresh.map((to) => ({ from, to })))
    .find((change) => [...newIds].some((id) => !oldIds.has(id) && oldIds.has(oldIdOf(id, change))));
}

/** The new stream as it would be without the change: each id, and each reference to one, is in the old namespace. */
export function inOldNamespace(stream: Stream, change: NamespaceChange): Stream {
  const oldId = (id: string): string => oldIdOf(id, change);
  const withOldKeys = <Value>(map: ReadonlyMap<string, Value>): Map<string, Value> =>
    new Map([...map].map(([id, value]) => [oldId(id), value]));
  const moveProse = (text: string): string => text.replace(/(?<=idref=")[^"]+/g, oldId);
  const byId = <Entity extends XccdfEntity>(
    entities: ReadonlyMap<string, Entity>,
    move: (entity: Entity) => Entity,
  ): Map<string, Entity> =>
    new Map(
      [...entities].map(([id, entity]) => [
        oldId(id),
        { ...move(entity), prose: () => entity.prose().map(moveProse) },
      ]),
    );

  const moveItem = <Item extends XccdfItem>(item: Item): Item => ({
    ...item,
    id: oldId(item.id),
    clusterId: item.clusterId && oldId(item.clusterId),
    ancestors: item.ancestors.map(oldId),
  });
  const moveSelectable = <Item extends SelectableItem>(item: Item): Item => ({
    ...moveItem(item),
    requires: item.requires.map((ids) => ids.map(oldId)),
    conflicts: item.conflicts.map(oldId),
  });
  const moveRule = (rule: Rule): Rule => ({
    ...moveSelectable(rule),
    groupClusterIds: rule.groupClusterIds.map(oldId),
    fixes: mapEach(rule.fixes, (fix) => ({ ...fix, variables: fix.variables.map(oldId) })),
    checks: mapEach(rule.checks, (check) => ({
      ...check,
      exports: check.exports.map(({ name, valueId }) => ({ name, valueId: oldId(valueId) })),
    })),
  });
  const moveProfile = (profile: Profile): Profile => ({
    ...profile,
    id: oldId(profile.id),
    extends: profile.extends && oldId(profile.extends),
    selections: withOldKeys(profile.selections),
    values: withOldKeys(profile.values),
    refinements: withOldKeys(profile.refinements),
  });
  return {
    ...stream,
    id: oldId(stream.id),
    profiles: byId(stream.profiles, moveProfile),
    groups: byId(stream.groups, moveSelectable),
    rules: byId(stream.rules, moveRule),
    values: byId(stream.values, moveItem),
  };
}

function mapEach<Part>(
  parts: ReadonlyMap<string, readonly Part[]>,
  change: (part: Part) => Part,
): Map<string, Part[]> {
  return new Map([...parts].map(([key, all]) => [key, all.map(change)]));
}
