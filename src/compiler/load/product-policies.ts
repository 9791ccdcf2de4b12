import type { Loaded, Policy, Product, Profile } from "../../model/content.ts";
import { policyFiles } from "../../tree/index.ts";
import type { SourceFile } from "../../tree/layers.ts";
import type { Session } from "../cache/session.ts";
import { apparentPolicyId, checkPolicyIds, policyUnit, unpackPolicy, type PolicyHead } from "./policies.ts";
import { policyHeadUnit } from "./policy-heads.ts";
import { checkUnreadPolicyFiles } from "./unread-files.ts";

/** A test for the policies that a profile draws on, or that give the product references. */
export function inUseTest(
  profiles: Loaded<Profile>,
  { lineage }: Pick<Product, "lineage">,
): (policy: PolicyHead) => boolean {
  const named = policiesNamedBy([...profiles.byId.values()].flatMap(({ selections }) => selections));
  return (policy) => named.has(policy.id) || givesReferences(policy, lineage);
}

export function givesReferences(
  { referenceType, products }: PolicyHead,
  lineage: readonly string[],
): boolean {
  return referenceType !== undefined && (products?.some((id) => lineage.includes(id)) ?? true);
}

function policiesNamedBy(entries: readonly string[]): Set<string> {
  return new Set(entries.flatMap((text) => (text.includes(":") ? text.split(":", 1) : [])));
}

export async function loadAllPolicies(session: Session, product: Product): Promise<Loaded<Policy>> {
  const files = policyFiles(session, product);
  return finish(session, files, (await session.runEach(policyUnit, files)).map(unpackPolicy), []);
}

/** Loads the policies that are in use, those from which they import, and those whose heads do not tell. */
export async function loadReachedPolicies(
  session: Session,
  product: Product,
  profiles: Loaded<Profile>,
): Promise<Loaded<Policy>> {
  const files = policyFiles(session, product);
  const heads = await Promise.all(files.map((file) => session.run(policyHeadUnit, file)));
  const unloaded = new Map(files.map((file, index) => [file, heads[index]]));
  const loaded = new Map<SourceFile, Policy>();
  const isInUse = inUseTest(profiles, product);
  // Files are wanted by id, as one may replace another.
  const wanted = new Set(heads.flatMap((head) => (head && isInUse(head) ? head.id : [])));
  for (;;) {
    const [file] = [...unloaded].find(([, head]) => !head || wanted.has(head.id)) ?? [];
    if (!file) break;
    unloaded.delete(file);
    const packed = await session.run(policyUnit, file);
    if (!packed) continue;
    const policy = unpackPolicy(packed);
    loaded.set(file, policy);
    const imports = policy.hasImports ? policy.controls.flatMap(({ includes }) => includes) : [];
    for (const id of [policy.id, ...policiesNamedBy(imports.map(({ text }) => text))]) wanted.add(id);
  }
  return finish(
    session,
    files.filter((file) => !unloaded.has(file)),
    files.flatMap((file) => loaded.get(file) ?? []),
    [...unloaded.values()].flatMap((head) => head ?? []),
  );
}

/** `policies` are those of the `files` that could be read. */
async function finish(
  session: Session,
  files: readonly SourceFile[],
  policies: readonly Policy[],
  skipped: readonly PolicyHead[],
): Promise<Loaded<Policy>> {
  checkPolicyIds(session, policies);
  const broken = files
    .map(({ file }) => file)
    .filter((file) => !policies.some(({ origin }) => origin.file === file));
  // A broken policy does not tell which folder it would read.
  if (broken.length === 0) await checkUnreadPolicyFiles(session, [...policies, ...skipped]);
  return {
    byId: new Map(policies.map((policy) => [policy.id, policy])),
    broken: new Set(broken.map((file) => apparentPolicyId(session, file))),
  };
}
