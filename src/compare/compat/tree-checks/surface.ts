import type { Fields } from "../../../base/data.ts";
import type { TemplateDefinition, TemplateParameter } from "../../../compiler/load/templates.ts";
import { Controls } from "../../../compiler/resolve/controls.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { Policy, TemplateUse } from "../../../model/content.ts";
import type { Migration } from "../../../model/migrations/migration.ts";
import type { Selection } from "../../../model/resolved.ts";
import type { Signature } from "../../../syntax/jinja/library.ts";
import { readMigrations } from "../../../tree/migrations/declared.ts";
import type { Reader } from "../../../tree/reader.ts";
import { foreignPolicies } from "./foreign-policies.ts";

/** What a layer on top of a tree can use of one product, beyond what its data stream shows. */
export interface Surface {
  readonly policies: ReadonlyMap<string, PolicySurface>;
  /** The ids of those that are meant for other products. */
  foreignPolicies(): ReadonlySet<string>;
  readonly macros: ReadonlyMap<string, Signature>;
  readonly templates: ReadonlyMap<string, TemplateSurface>;
  readonly properties: Fields;
  readonly migrations: readonly Migration[];
}

export interface PolicySurface {
  readonly levels: Policy["levels"];
  readonly controls: ReadonlyMap<string, Selection & { readonly levels: readonly string[] }>;
}

export interface TemplateSurface {
  readonly languages: readonly string[];
  readonly declared?: Readonly<Record<string, TemplateParameter>>;
  /** The parameters that the tree's own callers give. For a template that declares none, they are the best evidence. */
  readonly given: ReadonlySet<string>;
  /** Those that every one of them gives. */
  readonly alwaysGiven: ReadonlySet<string>;
  /** The words of its files, in lower case. A parameter that is not among them is not read. */
  readonly words: ReadonlySet<string>;
}

export function surfaceOf(resolution: Resolution): Surface {
  const { session, sources, ruleNames } = resolution;
  const { macros } = session.scope.tree;
  const controls = new Controls(session, sources, ruleNames);
  const policies = [...sources.policies.byId].map(([id, policy]): [string, PolicySurface] => [
    id,
    {
      levels: policy.levels,
      controls: new Map(controls.policy(policy).controls.map((control) => [control.id, control])),
    },
  ]);
  const rules = [...sources.rules.byId.values()];
  const variants = rules.flatMap(({ polymorphism }) => polymorphism?.variants.map(({ rule }) => rule) ?? []);
  const uses = [...rules, ...variants, ...sources.cpeItems.byId.values()].flatMap(
    ({ template }) => template ?? [],
  );
  return {
    policies: new Map(policies),
    foreignPolicies: () => foreignPolicies(resolution),
    macros: new Map(
      macros.names().flatMap((name) => {
        const signature = macros.signature(name);
        return signature ? [[name, signature] as const] : [];
      }),
    ),
    templates: new Map(
      [...sources.templates.byId].map(([name, template]) => [name, templateSurface(session, template, uses)]),
    ),
    properties: sources.product.properties,
    migrations: readMigrations(session),
  };
}

function templateSurface(
  reader: Reader,
  { name, dir, languages, parameters, hook }: TemplateDefinition,
  uses: readonly TemplateUse[],
): TemplateSurface {
  const calls = uses.filter((use) => use.name === name).map(({ vars }) => Object.keys(vars));
  const given = new Set(calls.flat());
  const files = [...languages.map((language) => `${dir}/${language}.template`), ...(hook ? [hook] : [])];
  return {
    languages,
    declared: parameters,
    given,
    alwaysGiven: new Set([...given].filter((key) => calls.every((keys) => keys.includes(key)))),
    words: new Set(files.flatMap((file) => reader.text(file)?.toLowerCase().match(/\w+/g) ?? [])),
  };
}
