import type * as v from "valibot";
import { ContentError, warning } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import {
  foldersOfRule,
  within,
  type Origin,
  type Polymorphism,
  type Rule,
  type TemplateUse,
  type Variant,
} from "../../model/content.ts";
import type { ruleSchema, variantSchema } from "../../model/schema/guide.ts";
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
const MERGEABLE_KEYS = ["id", "platform", "platforms", "template", "description"];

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
  const { template, platform, platforms = [], ...overrides } = source;
  const own = readRuleKeys(reader, (key) => (key in overrides ? origin : base.origin), {
    ...baseSource,
    ...overrides,
  });
  return {
    name,
    origin,
    dir: `${base.dir}/variants/${name}`,
    platforms: platformsOf(origin, { platform, platforms }),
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
