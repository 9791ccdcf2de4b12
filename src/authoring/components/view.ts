import type { Component, Polymorphism } from "../../model/content.ts";

/** A component with everything related to it in some products. It is plain data, and `component show --json` prints it. */
export interface ComponentView extends Pick<Component, "name" | "packages" | "groups" | "changelog"> {
  readonly file: string;
  /** The products that were read. Titles and platforms are as the first that has the rule renders them. */
  readonly products: readonly string[];
  readonly rules: readonly RuleView[];
  /** Rules that the component lists and none of the products has. */
  readonly absentRules: readonly string[];
  readonly variables: readonly VariableView[];
  readonly templates: readonly TemplateView[];
  readonly controls: readonly ControlView[];
  readonly profiles: readonly ProfileView[];
}

export interface RuleView {
  readonly id: string;
  readonly title: string;
  readonly severity: string;
  readonly file: string;
  /** Its own, without those of its groups. */
  readonly platform?: string;
  readonly polymorphism?: Polymorphism["mode"];
  readonly variants: readonly VariantView[];
  /** The products in which a profile selects it. */
  readonly selectedIn: readonly string[];
}

export interface VariantView {
  readonly name: string;
  readonly platform: string;
  /** The products to which it can apply. */
  readonly products: readonly string[];
}

/** Something that some of the component's rules use, or that selects them. */
interface RelatedToRules {
  readonly id: string;
  readonly rules: readonly string[];
}

export interface VariableView extends RelatedToRules {
  readonly title: string;
}

export interface TemplateView extends RelatedToRules {
  /** Whether the component lists it as its own. */
  readonly own: boolean;
}

export interface ControlView extends RelatedToRules {
  readonly policy: string;
  readonly title: string;
}

export interface ProfileView extends RelatedToRules {
  readonly product: string;
  readonly title: string;
}
