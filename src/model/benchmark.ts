import type { Diagnostic } from "../base/diagnostics/diagnostic.ts";
import type { BenchmarkText, Product } from "./content.ts";
import type { FixLanguage } from "./languages.ts";
import type { Members, Platform, ResolvedPolicy, ResolvedProfile, ResolvedRule } from "./resolved.ts";
import type { Skip } from "./skipped-rules.ts";

/** A definition, test, object, state or variable, with its final id. */
export interface OvalEntity {
  readonly id: string;
  readonly xml: string;
  /** The ids that it refers to. */
  readonly refs: readonly string[];
  /** Where it starts in its expanded source. */
  readonly offset: number;
  /** Only an external variable has this. */
  readonly externalType?: string;
  /** The id of the platform's entity that it is a copy of. */
  readonly copyOf?: string;
  /** The mistakes within it. */
  readonly faults?: readonly OvalFault[];

  // The rest is for checking entities against each other. It is absent where a mistake makes it unsure.

  /** Its element with that element's family, such as "unix.file_test". */
  readonly type?: string;
  /** Only a variable has this. */
  readonly datatype?: string;
  /** The values of a constant or a local variable, or those that an external one allows. */
  readonly values?: OvalValues;
  readonly uses?: readonly OvalUse[];
}

export interface OvalFault extends Diagnostic {
  /** The mistake is in a state, and does no harm where that state is only a filter. */
  readonly sparesFilters?: boolean;
}

/** In this and in `OvalUse`, `ref` is an index into the entity's `refs`, so that renaming an id leaves it right. */
export type OvalValues =
  | { readonly text: string; readonly offset: number }
  | { readonly ref: number }
  | { readonly concat: readonly OvalValues[] }
  | { readonly anyOf: readonly OvalValues[] }
  | { readonly unknown: "text" | "escaped text" };

/** How the element at `offset` uses another entity: a variable as a value to compare or a number, an object as items. */
export type OvalUse = { readonly ref: number; readonly offset: number } & (
  | { readonly as: "value"; readonly datatype: string; readonly operation: string }
  | { readonly as: "number" }
  | { readonly as: "items"; readonly field: string; readonly recordField?: string }
);

export interface Fix {
  readonly language: FixLanguage;
  readonly attributes: Readonly<Record<string, string>>;
  /** Its text, with the places where the value of a variable goes. */
  readonly parts: readonly (string | { readonly variable: string })[];
}

/** A check by script, for OpenSCAP's Script Check Engine. */
export interface ScriptCheck {
  readonly href: string;
  readonly script: string;
  readonly imports: readonly string[];
  readonly exports: readonly { readonly name: string; readonly variable: string }[];
  /** How its result combines with that of the OVAL check. Without this, the scanner picks one of them. */
  readonly operator?: string;
}

export interface BuiltRule extends ResolvedRule {
  readonly fixes: readonly Fix[];
  readonly script?: ScriptCheck;
  /** Present if an OVAL definition checks the rule; it lists the variables that the check reads. */
  readonly ovalExports?: readonly string[];
  /** The name under which the data stream's catalog lists its `externalOval`. */
  readonly feedName?: string;
}

/** A profile as the data stream has it. It names only what the stream holds. */
export interface BuiltProfile extends ResolvedProfile {
  readonly skips: readonly Skip[];
  /** The rules that it selects and that the scanner does not skip. Only their fixes may be applied. */
  readonly rulesThatRun: ReadonlySet<string>;
}

/** The `upgrade` step of a changelog record, in those of the product's languages that have such steps. */
export interface Upgrade {
  readonly name: string;
  /** A profile that has any of these rules runs it. */
  readonly ruleIds: readonly string[];
  readonly bash?: { readonly condition: string; readonly script: string };
  /** Tasks as YAML, with their conditions. */
  readonly ansible?: string;
}

export interface DictionaryItem {
  readonly name: string;
  readonly title: string;
  readonly checkId: string;
}

/** Everything that a product's outputs are written from. Every id that it refers to is defined in it. */
export interface Benchmark extends Members<BuiltRule> {
  readonly product: Product;
  readonly publisher: string;
  readonly contributors: readonly string[];
  /** Where newer versions are published. */
  readonly updateUrl?: string;
  readonly version: string;
  readonly text: BenchmarkText;
  readonly profiles: readonly BuiltProfile[];
  /** The rules that only profiles for the CEL scanner hold. The stream has their questions, and nothing else of them. */
  readonly rulesOfCelProfiles: readonly ResolvedRule[];
  readonly policies: readonly ResolvedPolicy[];
  readonly platforms: readonly Platform[];
  /** The OVAL definition behind each atom of the platforms, by the atom's id. */
  readonly platformChecks: ReadonlyMap<string, string>;
  readonly dictionary: readonly DictionaryItem[];
  readonly oval: readonly OvalEntity[];
  readonly cpeOval: readonly OvalEntity[];
  readonly upgrades: readonly Upgrade[];
}

export function finderOf(entities: readonly OvalEntity[]): (id: string) => OvalEntity | undefined {
  const byId = new Map(entities.map((entity) => [entity.id, entity]));
  return (id) => byId.get(id);
}

/** The entities that the roots need, the roots included. A reference to nothing is passed over. */
export function closureOf(
  roots: Iterable<string>,
  find: (id: string) => OvalEntity | undefined,
): OvalEntity[] {
  const ids = new Set(roots);
  const found: OvalEntity[] = [];
  for (const id of ids) {
    const entity = find(id);
    if (!entity) continue;
    found.push(entity);
    for (const ref of entity.refs) ids.add(ref);
  }
  return found;
}

export function variablesOfFix({ parts }: Fix): string[] {
  return parts.flatMap((part) => (typeof part === "string" ? [] : part.variable));
}

/** The text of a fix, with what `textFor` gives in place of each variable. */
export function textOfFix({ parts }: Fix, textFor: (variable: string) => string): string {
  return parts.map((part) => (typeof part === "string" ? part : textFor(part.variable))).join("");
}
