import type * as v from "valibot";
import { own as ownValue } from "../../base/data.ts";
import { ContentError, locationIn, warning } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import {
  foldersOfRule,
  within,
  type Mention,
  type Origin,
  type Polymorphism,
  type Rule,
  type TemplateUse,
  type Variant,
} from "../../model/content.ts";
import type { ruleSchema, variantSchema } from "../../model/schema/guide.ts";
import { SCAFFOLD_MARK } from "../../model/scaffold-mark.ts";
import { filesBelow, textToSearch } from "../../tree/files.ts";
import { writtenBlocks } from "../../tree/index.ts";
import { filesNearTop, looksLikeSource, strayFolder } from "../../tree/index/strays.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { platformsOf } from "./items.ts";
import { readRuleKeys } from "./rule-keys.ts";
import { readTemplateUse } from "./template-use.ts";
import { reportStrays } from "./unread-files.ts";

type VariantSource = v.InferOutput<typeof variantSchema>;

/** A merged rule is one rule: only these keys of a variant can show in it. */
const MERGEABLE_KEYS = ["id", "platform", "platforms", "platform_for", "template", "description"];

export function readPolymorphism(
  reader: Reader,
  base: Rule,
  source: v.InferOutput<typeof ruleSchema>,
): Polymorphism | undefined {
  const { polymorphism: mode = "split", variants = [] } = source;
  const fail = (origin: Origin, message: string, notes: readonly string[] = []): never => {
    throw new ContentError(errorAt(placeOf(reader, origin), "variants", message, notes));
  };
  if (!source.variants && source.polymorphism)
    fail(within(base.origin, "polymorphism"), 'a polymorphic rule needs "variants"');
  if (!source.variants) {
    checkNoVariantFolders(reader, base);
    return undefined;
  }

  const names = variants.map(({ id }) => id);
  const folders = foldersOfRule(base).flatMap((dir) => reader.list(`${dir}/variants`).dirs);
  for (const stray of new Set(folders.filter((name) => !names.includes(name)))) {
    const { location } = placeOf(reader, within(base.origin, "variants"), "key");
    reader.report(
      warning(
        "variants",
        `the folder variants/${stray} belongs to no variant`,
        location,
        didYouMean(stray, names),
      ),
    );
  }
  if (folders.length > 0) checkScaffolds(reader, base);
  return {
    mode,
    variants: variants.map((variant, index) => {
      const origin = within(base.origin, "variants", index);
      if (names.indexOf(variant.id) < index)
        fail(within(origin, "id"), `the variant "${variant.id}" is defined twice`);
      if (!variant.platform && !variant.platforms?.length)
        fail(origin, `the variant "${variant.id}" needs a "platform"`);
      if (variant.template && !variant.template.name && !base.template) {
        fail(within(origin, "template"), 'the rule has no template to inherit, so this needs a "name"');
      }
      if (mode === "merged") checkMergeable(reader, origin, variant);
      return readVariant(reader, base, source, variant, origin, mode === "merged" || index === 0);
    }),
  };
}

/** Variants that Jinja gives only to other products, or that a higher layer removes, still need their folders. */
function checkNoVariantFolders(reader: Reader, rule: Rule): void {
  const holders = foldersOfRule(rule).filter((dir) => reader.list(dir).dirs.includes("variants"));
  if (holders.length === 0 || writtenBlocks(reader, rule.origin, "variants")) return;
  for (const path of holders.map((dir) => `${dir}/variants`)) {
    const files = filesNearTop(reader, path, looksLikeSource);
    reportStrays(reader, strayFolder(path, files, 'its rule.yml has no "variants"'));
  }
}

/** A scaffolded file still checks or fixes as on the other side of the boundary, and hides the file that it came from. */
function checkScaffolds(reader: Reader, rule: Rule): void {
  for (const file of foldersOfRule(rule).flatMap((dir) => filesBelow(reader, `${dir}/variants`))) {
    const text = textToSearch(reader, file);
    const offset = text.indexOf(SCAFFOLD_MARK);
    if (offset < 0) continue;
    const location = locationIn(file, text, offset, SCAFFOLD_MARK.length);
    reader.report(
      warning("scaffold", "this file is still marked as a copy of what the variant inherited", location, [
        "adapt it and remove this comment, or delete the file to inherit again",
      ]),
    );
  }
}

function checkMergeable(reader: Reader, origin: Origin, variant: VariantSource): void {
  for (const key of Object.keys(variant).filter((name) => !MERGEABLE_KEYS.includes(name))) {
    const { location } = placeOf(reader, within(origin, key), "key");
    const message = `a merged rule is one rule, so its variants cannot differ in "${key}"`;
    const found = warning("variants", message, location, [
      'move it to the rule, or use "polymorphism: split"',
    ]);
    reader.report(key === "identifiers" ? { ...found, severity: "error" } : found);
  }
}

/** A CCE names one configuration, so of split variants only the first inherits the rule's. */
function readVariant(
  reader: Reader,
  base: Rule,
  baseSource: v.InferOutput<typeof ruleSchema>,
  { id: name, ...source }: VariantSource,
  origin: Origin,
  inheritsCce: boolean,
): Variant {
  const { template, platform, platforms = [], platform_for: byProduct, ...overrides } = source;
  const own = readRuleKeys(reader, (key) => (key in overrides ? origin : base.origin), {
    ...baseSource,
    ...overrides,
  });
  return {
    name,
    origin,
    dir: `${base.dir}/variants/${name}`,
    platforms:
      (byProduct && platformForProduct(reader, within(origin, "platform_for"), byProduct)) ??
      platformsOf(origin, { platform, platforms }),
    ownsTemplate: template?.name !== undefined && template.name !== base.template?.name,
    rule: {
      ...base,
      ...own,
      id: `${base.id}_${name}`,
      cce: (overrides.identifiers && own.cce) ?? (inheritsCce ? base.cce : undefined),
      references: { ...base.references, ...own.references },
      template: template
        ? mergeTemplates(reader, base.template, template, within(origin, "template"))
        : base.template,
    },
  };
}

/** The entry of `platform_for` that names the product, or else the nearest one that it extends. */
function platformForProduct(
  reader: Reader,
  origin: Origin,
  byProduct: Readonly<Record<string, string>>,
): Mention[] | undefined {
  const known = reader.product("treeProducts")?.map(({ id }) => id);
  for (const id of Object.keys(byProduct)) {
    if (!known || known.includes(id)) continue;
    const { location } = placeOf(reader, within(origin, id), "key");
    const message = `no product "${id}", so this platform is never used`;
    reader.report(warning("variants", message, location, didYouMean(id, known)));
  }
  for (const id of reader.product("lineage")) {
    const text = ownValue(byProduct, id);
    if (text !== undefined) return [{ text, origin: within(origin, id) }];
  }
  return undefined;
}

/** The variant's values replace the rule's one by one, and an empty one removes it. Another template starts afresh. */
function mergeTemplates(
  reader: Reader,
  base: TemplateUse | undefined,
  source: NonNullable<VariantSource["template"]>,
  origin: Origin,
): TemplateUse {
  const name = source.name ?? base?.name ?? "";
  const own = readTemplateUse(reader, origin, { ...source, name });
  if (name !== base?.name) return own;
  const vars = Object.entries({ ...base.vars, ...own.vars }).filter(([key]) => own.vars[key] !== null);
  const stillDisabled = base.disabledLanguages.filter((language) => source.backends[language] !== true);
  return {
    ...own,
    vars: Object.fromEntries(vars),
    disabledLanguages: [...stillDisabled, ...own.disabledLanguages],
  };
}
