import type { ConditionLanguage } from "../../model/applicability/conditions.ts";
import { atomsOf, expressionId, formatExpression, type Atom } from "../../model/applicability/expression.ts";
import type { Fix, OvalEntity, ScriptCheck } from "../../model/benchmark.ts";
import type { Rule } from "../../model/content.ts";
import { ovalId } from "../../model/ids.ts";
import { REFERENCE_TAGS } from "../../model/references.ts";
import {
  rulesIn,
  sourceIdOf,
  type Family,
  type LiveVariant,
  type ResolvedRule,
} from "../../model/resolved.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt, verbatim } from "../../tree/read/place.ts";
import { resolveTemplate, type Resolution } from "../resolve/product.ts";
import { loadForStub } from "../resolve/reach.ts";
import { guardsOf, platformCondition, type PlatformTests } from "./applicability.ts";
import type { NamedParts } from "./checks.ts";
import { LinkTrace } from "./link-trace.ts";
import type { OvalIndex, OvalPart } from "./oval/entity-index.ts";
import { aliasDefinition, dispatcher } from "./oval/variants.ts";
import {
  candidatesOf,
  chooseOval,
  renderRuleUnit,
  type Implementation,
  type RuleJob,
  type RuleRendering,
} from "./rule.ts";

export interface RenderedRule {
  readonly id: string;
  readonly fixes: readonly Fix[];
  readonly script?: ScriptCheck;
  readonly findings?: RuleRendering["findings"];
  /** Its OVAL, by the name of each main definition. */
  readonly parts: readonly (readonly [name: string, part: OvalPart])[];
}

/** Does its work at the first call only. */
export type Renderer = () => Promise<RenderedRule>;

interface RenderContext {
  readonly platformTests: PlatformTests;
  readonly platformIndex: OvalIndex;
  readonly shared: readonly NamedParts[];
  readonly sce: boolean;
  readonly trace: LinkTrace;
}

function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= work());
}

/** A renderer for each rule, and for the id of each split rule, which other rules' checks may still extend. */
export function ruleRenderers(resolution: Resolution, context: RenderContext): Map<string, Renderer> {
  const rules = rulesIn(resolution).filter(({ usesCel }) => !usesCel);
  const render = async (rule: ResolvedRule): Promise<RenderedRule> => {
    const whole = rule.isStub ? await loadForStub(resolution, rule) : rule;
    return whole ? renderRule(resolution, whole, context) : { id: rule.id, fixes: [], parts: [] };
  };
  const plain = new Map(rules.map((rule) => [rule.id, once(() => render(rule))]));
  const renderers = new Map(plain);

  for (const family of resolution.families.filter(({ live }) => live.length > 0)) {
    const { id } = family.rule;
    const ids = resolution.ruleNames.idsOf(id) ?? [];
    const together = once(async () => {
      const members = await Promise.all(ids.flatMap((member) => plain.get(member)?.() ?? []));
      return joinFamily(resolution, family, members, context);
    });
    for (const member of new Set([id, ...ids])) {
      renderers.set(
        member,
        async () =>
          (await together()).find((rendered) => rendered.id === member) ?? {
            id: member,
            fixes: [],
            parts: [],
          },
      );
    }
  }
  return renderers;
}

async function renderRule(
  resolution: Resolution,
  rule: ResolvedRule,
  { platformTests, sce, trace }: RenderContext,
): Promise<RenderedRule> {
  const job = jobOf(resolution, rule, platformTests, sce);
  const output = await resolution.session.run(renderRuleUnit, job);
  if (output) trace.rendered.set(rule.id, { job, output });
  const { oval = [], fixes = [], script, findings } = output ?? {};
  const parts = job.implementations.map((implementation, index) => {
    const part: OvalPart = {
      entities: oval[index] ?? [],
      source: async (reader) => {
        trace.rulesRead.add(rule.id);
        return chooseOval(reader, job, await candidatesOf(reader, job, implementation, ["oval"]))?.source;
      },
    };
    return [implementation.variant ? `${job.id}_${implementation.variant.name}` : job.id, part] as const;
  });
  return { id: rule.id, fixes, script, findings, parts };
}

export function jobOf(
  resolution: Resolution,
  rule: ResolvedRule,
  platformTests: PlatformTests,
  sce: boolean,
): RuleJob {
  const { title, cce, dir, severity, references, family, variant } = rule;
  const referenceTags = Object.entries(REFERENCE_TAGS).flatMap(([type, prefix]) =>
    (references[type] ?? []).map((ref) => `${prefix}-${ref}`),
  );
  const implement = (live: LiveVariant): Implementation => ({
    template: resolveTemplate(resolution, live.rule.template),
    variant: {
      name: live.name,
      dir: live.dir,
      ownsTemplate: live.ownsTemplate,
      first: live === family?.live[0],
    },
    conditions: variant
      ? undefined
      : {
          bash: platformCondition(live.platform, "bash", platformTests),
          ansible: platformCondition(live.platform, "ansible", platformTests),
        },
  });
  return {
    id: sourceIdOf(rule),
    outputId: rule.id,
    title,
    cce,
    dir,
    overlayDirs: rule.overlayDirs,
    sce,
    implementations: family
      ? (variant ? [variant] : family.live).map(implement)
      : [{ template: resolveTemplate(resolution, rule.template) }],
    guards: guardsOf(rule, platformTests, resolution.sources.product),
    tags: [
      ...new Set([rule.id, sourceIdOf(rule)]),
      `${severity}_severity`,
      ...(cce ? [cce] : []),
      ...referenceTags,
    ],
  };
}

/** Adds the definitions that tie a family together, and checks that each fix can tell where it is to run. */
function joinFamily(
  resolution: Resolution,
  family: Family,
  members: readonly RenderedRule[],
  context: RenderContext,
): RenderedRule[] {
  const { session } = resolution;
  const { rule, live, mode } = family;
  checkConditions(resolution, family, members, context.platformTests);
  const checked = new Set(
    members.flatMap(({ parts }) =>
      parts.flatMap(([name, { entities }]) => (entities.length > 0 ? name : [])),
    ),
  );

  if (checked.size === 0) {
    // The rule may be checked by a shared definition of its name; its variants then are too.
    const main = ovalId("def", rule.id);
    const isShared = context.shared.some((parts) =>
      [...parts.values()].some(({ entities }) => entities.some(({ id }) => id === main)),
    );
    if (!isShared || mode === "merged") return [...members];
    return members.map((member) => ({
      ...member,
      parts: [[member.id, generatedPart(rule, [aliasDefinition(member.id, rule.title, rule.id)])]],
    }));
  }

  const unchecked = live.filter((variant) => !checked.has(variant.rule.id));
  if (mode === "merged") {
    for (const { name, origin } of unchecked) {
      const message = `the variant "${name}" has no OVAL check, and the others have: the merged rule could not judge its systems`;
      session.report(errorAt(placeOf(session, origin), "variants", message));
    }
  }
  const checkOf = (atom: Atom): string =>
    context.platformTests.get(expressionId(atom))?.checkId ?? expressionId(atom);
  const choice = [
    rule.id,
    generatedPart(rule, unchecked.length > 0 ? [] : dispatcher(family, checkOf, context.platformIndex)),
  ] as const;
  if (mode === "split") return [...members, { id: rule.id, fixes: [], parts: [choice] }];
  return members.map((member) => ({ ...member, parts: [...member.parts, choice] }));
}

/** OVAL that the build writes itself. A diagnostic about it points at the top of the rule's file. */
function generatedPart({ origin }: Rule, entities: readonly OvalEntity[]): OvalPart {
  return {
    entities: entities.map((entity) => ({ ...entity, offset: 0 })),
    source: async (reader) => verbatim(reader, origin.file),
  };
}

/** A platform that a language cannot test is left out of its conditions, and then two variants' fixes would run. */
export function checkConditions(
  resolution: Resolution,
  { live, mode }: Family,
  members: readonly Pick<RenderedRule, "id" | "fixes">[],
  platformTests: PlatformTests,
): void {
  const { session } = resolution;
  for (const variant of live) {
    const fixes = members.find(({ id }) => mode === "merged" || id === variant.rule.id)?.fixes ?? [];
    for (const language of (["bash", "ansible"] as const).filter((each) =>
      fixes.some((fix) => fix.language === each),
    )) {
      const atom = atomsOf(variant.platform.expression).find(
        (each) => platformTests.get(expressionId(each))?.[language].trim() === "",
      );
      if (!atom) continue;
      const message = `the ${language} fix cannot tell whether the variant "${variant.name}" applies: "${formatExpression(atom)}" has no ${language}_conditional`;
      session.report(
        errorAt(placeOf(session, variant.platforms[0]?.origin ?? variant.origin), "variants", message, [
          `its conditions come from ${sourceOfConditions(resolution, atom, language)}`,
        ]),
      );
    }
  }
}

function sourceOfConditions(
  { cpeItems, sources }: Resolution,
  atom: Atom,
  language: ConditionLanguage,
): string | undefined {
  const item = cpeItems.get(atom.name);
  const template = item?.template && sources.templates.byId.get(item.template.name);
  return template?.languages.includes(language) ? `${template.dir}/${language}.template` : item?.origin.file;
}
