import type { Expression } from "../../model/applicability/expression.ts";

/**
 * What a SCAP data stream or a bare XCCDF benchmark means, without its layout. Maps are keyed by full XCCDF id,
 * in document order. The costly parts are functions, which do their work only when called.
 */
export interface Stream {
  readonly file: string;
  /** The benchmark's id. */
  readonly id: string;
  readonly version: string;
  readonly platforms: readonly Platform[];
  readonly profiles: ReadonlyMap<string, Profile>;
  readonly groups: ReadonlyMap<string, Group>;
  readonly rules: ReadonlyMap<string, Rule>;
  readonly values: ReadonlyMap<string, Value>;
}

/** A profile, group, rule or value. */
export interface XccdfEntity {
  readonly id: string;
  /** The id without `xccdf_<namespace>_<kind>_`. */
  readonly name: string;
  readonly title: string;
  /** Titles, descriptions, rationales and warnings, with their markup and without its layout. */
  prose(): readonly string[];
}

/** A group, rule or value: XCCDF calls these items. */
export interface XccdfItem extends XccdfEntity {
  readonly clusterId?: string;
  /** The ids of the groups around it, outermost first. */
  readonly ancestors: readonly string[];
}

export interface Platform {
  /**
   * Atoms are `package[...]`, `os_linux[...]` and `mount[...]` where these can be recovered. Any other is named after its OVAL
   * definition, such as `system_with_kernel`, or failing that by its CPE name.
   */
  readonly expression: Expression;
  /** The same condition, with a digest of what the scanner runs in place of each atom. */
  checked(): Expression;
}

/** A group or a rule. */
export interface SelectableItem extends XccdfItem {
  /** Whether it is selected when a profile does not mention it. */
  readonly selected: boolean;
  /** Its own platforms, of which one must hold. `applicabilityOf` adds those of the groups around it. */
  readonly platforms: readonly Platform[];
  /** One id of each list must be selected. */
  readonly requires: readonly (readonly string[])[];
  readonly conflicts: readonly string[];
  references(): readonly Reference[];
}

export type Group = SelectableItem;

export interface Rule extends SelectableItem {
  /** The cluster-ids of the groups around it, outermost first. */
  readonly groupClusterIds: readonly string[];
  readonly severity: string;
  readonly role: string;
  readonly weight: number;
  readonly idents: readonly Reference[];
  /** By language: `bash`, `ansible`, `anaconda`, `kubernetes` and so on. Scanners run the first of a language. */
  readonly fixes: ReadonlyMap<string, readonly Fix[]>;
  /** By system: `oval`, `ocil`, `sce`, or the URI of another. */
  readonly checks: ReadonlyMap<string, readonly RuleCheck[]>;
  /** How a `complex-check` joins the checks, such as `AND(oval, not OR(oval, sce))`. */
  readonly checkLogic?: string;
}

export interface Reference {
  /** The `href` of a reference, or the `system` of an ident. */
  readonly system: string;
  readonly text: string;
}

export interface Fix {
  readonly language: string;
  /** `reboot`, `strategy` and the like; not the id. */
  readonly attributes: Readonly<Record<string, string>>;
  /** Each substitution is written `SUB_<name of the value>`. */
  readonly text: string;
  /** The ids of the values that it reads. */
  readonly variables: readonly string[];
}

export interface RuleCheck {
  readonly system: string;
  readonly href?: string;
  readonly name?: string;
  /** `negate`, `selector` and `multi-check`, where they are not the default. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly exports: readonly { readonly name: string; readonly valueId: string }[];
  /**
   * The lines of what is run: OVAL with its references followed, a script or a question. Undefined if the
   * stream lacks it.
   */
  content(): readonly string[] | undefined;
}

export interface Value extends XccdfItem {
  readonly type: string;
  readonly operator: string;
  /** The value for each selector. The default's selector is "". */
  readonly selectors: ReadonlyMap<string, string>;
}

/** What a profile does to a value: `refine-value` gives a selector or an operator, and `set-value` a value. */
export interface ValueSetting {
  readonly selector?: string;
  readonly operator?: string;
  readonly value?: string;
}

export interface RuleRefinement {
  readonly selector?: string;
  readonly severity?: string;
  readonly role?: string;
  readonly weight?: string;
}

/** Keys are idrefs, which name an item or a cluster. If two keys name the same item, the later one wins. */
export interface ProfileSettings {
  readonly selections: ReadonlyMap<string, boolean>;
  readonly values: ReadonlyMap<string, ValueSetting>;
  readonly refinements: ReadonlyMap<string, RuleRefinement>;
}

/** Its settings include those of the profile that it extends. */
export interface Profile extends XccdfEntity, ProfileSettings {
  readonly extends?: string;
  readonly abstract: boolean;
  readonly platforms: readonly Platform[];
}

/** Offsets in the decoded text of a tailoring; the end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An attribute's value. The span lies between its quotes. */
export interface AttributeSpan extends Span {
  readonly value: string;
}

/** One child of a tailored profile. The span is that of the whole element. */
export interface TailoringStatement extends Span {
  readonly kind: "select" | "set-value" | "refine-value" | "refine-rule";
  readonly idref: AttributeSpan;
  readonly selector?: AttributeSpan;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** What a `set-value` sets. */
  readonly text: string;
}

/** Holds only its own settings. `settingsOf` adds those of the profile that it extends. */
export interface TailoredProfile extends ProfileSettings {
  readonly id: string;
  readonly extends?: AttributeSpan;
  readonly statements: readonly TailoringStatement[];
}

export interface Encoding {
  /** As `TextDecoder` names it. */
  readonly name: string;
  readonly bom: boolean;
}

export interface Tailoring {
  /** The file that it was written for. */
  readonly benchmarkHref?: string;
  readonly file: string;
  /** Decoded, without a byte order mark, and with its line ends as they are. `encodeXml` turns it into bytes again. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly profiles: readonly TailoredProfile[];
}
