/** Turns a product's benchmark into that of a derivative. What does not change stays the same object. */
import type { Benchmark, BuiltRule, Fix, OvalEntity } from "../../../model/benchmark.ts";
import type { Derivative, Product } from "../../../model/content.ts";
import { writeInline } from "../../../syntax/xml/write.ts";
import { dictionaryItem } from "../../render/checks.ts";
import { checkOval } from "../../render/oval/check.ts";
import { mapItems } from "../../render/prune.ts";
import type { CompiledProduct } from "../compiled-product.ts";

/** It keeps the product's id and CPEs: its parts refer to each other as before, and it still applies to the product. */
export async function derivedBenchmark(
  compiled: CompiledProduct,
  derivative: Derivative,
): Promise<Benchmark> {
  const { benchmark } = compiled;
  const { product } = benchmark;
  const isProduct = (name: string): boolean => product.cpes.some((cpe) => cpe.name === name);
  const cpes = derivative.cpes.filter(({ name }) => !isProduct(name));
  const { dictionary, cpeOval } = await withPlatformsOf(compiled, derivative);
  const dropped = derivative.droppedReferences ? new RegExp(derivative.droppedReferences) : undefined;
  const deriveEntity = entityDeriver(product, derivative);
  return {
    ...benchmark,
    ...mapItems(
      benchmark,
      (rule) => withoutIdentifiers(rule, dropped),
      (group) => group,
    ),
    product: { ...product, fullName: derivative.fullName, cpes: [...product.cpes, ...cpes] },
    text: { ...benchmark.text, derivativeNotice: derivative.notice },
    profiles: benchmark.profiles.map((profile) =>
      profile.cpeNames.some(isProduct)
        ? { ...profile, cpeNames: [...new Set([...profile.cpeNames, ...cpes.map(({ name }) => name)])] }
        : profile,
    ),
    dictionary,
    oval: benchmark.oval.map(deriveEntity),
    cpeOval: cpeOval.map(deriveEntity),
  };
}

/** The dictionary with the derivative's CPEs, and the platforms' OVAL with their checks. */
async function withPlatformsOf(
  { resolution, rendering, benchmark }: CompiledProduct,
  { cpes }: Derivative,
): Promise<Pick<Benchmark, "dictionary" | "cpeOval">> {
  const index = rendering.platformIndex;
  const items = cpes.map((item) => dictionaryItem(resolution.session, index, item));
  const checks = index.closure(items.map(({ checkId }) => checkId));
  await index.checkReferences(checks);
  await checkOval(resolution, {
    ofRules: { index, shipped: new Set() },
    ofPlatforms: { index, shipped: new Set(checks) },
    profiles: [],
  });
  return {
    dictionary: [...new Map([...benchmark.dictionary, ...items].map((item) => [item.name, item])).values()],
    cpeOval: [...new Set([...benchmark.cpeOval, ...checks])],
  };
}

/** A CCE is assigned to one setting of one product, so a derivative has none. */
function withoutIdentifiers(rule: BuiltRule, dropped: RegExp | undefined): BuiltRule {
  const isDropped = (id: string): boolean => dropped?.test(id) ?? false;
  const fixes = rule.fixes.map(fixWithoutCces);
  const references = Object.values(rule.references).some((ids) => ids.some(isDropped))
    ? Object.fromEntries(
        Object.entries(rule.references)
          .map(([type, ids]) => [type, ids.filter((id) => !isDropped(id))] as const)
          .filter(([, ids]) => ids.length > 0),
      )
    : rule.references;
  const isSame =
    rule.cce === undefined &&
    references === rule.references &&
    fixes.every((fix, index) => fix === rule.fixes[index]);
  return isSame ? rule : { ...rule, cce: undefined, references, fixes };
}

function fixWithoutCces(fix: Fix): Fix {
  if (!fix.parts.some((part) => typeof part === "string" && part.includes("CCE-"))) return fix;
  return { ...fix, parts: fix.parts.map((part) => (typeof part === "string" ? withoutCces(part) : part)) };
}

/** An item of a YAML list, such as an Ansible tag, goes with its line. */
function withoutCces(text: string): string {
  return text.replace(/\n *- CCE-\d+-\d$/gm, "").replace(/CCE-\d+-\d/g, "");
}

/** The model holds an OVAL entity as text. A definition's metadata names the product, and the CCE of its rule. */
function entityDeriver(product: Product, derivative: Derivative): (entity: OvalEntity) => OvalEntity {
  const affected = (name: string): string => `>${writeInline(name).xml}</oval-def:${product.type}>`;
  const [before, after] = [affected(product.fullName), affected(derivative.fullName)];
  return (entity) => {
    if (!entity.id.endsWith(":def:1")) return entity;
    const xml = entity.xml
      .replace(before, () => after)
      .replace(/\n *<oval-def:reference [^>]*\bref_id="CCE-[^>]*\/>/g, "");
    return { ...entity, xml };
  };
}
