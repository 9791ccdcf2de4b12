import type { Fields } from "../base/data.ts";
import type { Markup } from "../syntax/xml/nodes.ts";
import type { FixLanguage } from "./languages.ts";

/** A node of a YAML file. It has no line number: finding that renders the file again, so only a diagnostic does it. */
export interface Origin {
  readonly file: string;
  readonly path: readonly (string | number)[];
  /** What the file was rendered with. */
  readonly context?: Fields;
  /** Files of higher layers, the lowest first, whose keys replace the file's. */
  readonly overrides?: readonly string[];
}

export function within(origin: Origin, ...path: readonly (string | number)[]): Origin {
  return { ...origin, path: [...origin.path, ...path] };
}

/** A name or an expression, and where the author wrote it. */
export interface Mention {
  readonly text: string;
  readonly origin: Origin;
}

/** Things of one kind, by id. */
export interface Loaded<T> {
  readonly byId: ReadonlyMap<string, T>;
  /** The ids of those that failed to load. That has been reported, so naming one of them is not a further mistake. */
  readonly broken: ReadonlySet<string>;
}

export interface Product {
  readonly id: string;
  /** What its XCCDF ids start with, such as `org.ssgproject`. All products of a tree have the same. */
  readonly idNamespace: string;
  /** Present in upstream's releases up to v0.1.78: see upstream/releases.ts. */
  readonly oldRelease?: { readonly macrosShareNames: boolean };
  /** Its own id, then that of the product which it extends, and so on. */
  readonly lineage: readonly string[];
  /** Its product.yml files, in the order in which they apply. */
  readonly files: readonly string[];
  /** The last of `files`. */
  readonly file: string;
  readonly fullName: string;
  readonly type: "platform" | "product";
  readonly benchmarkId: string;
  /** The benchmark's folder, then any others whose content joins it, then the guides of higher layers. */
  readonly guideDirs: readonly string[];
  /** Where a new profile belongs. */
  readonly profilesDir: string;
  /** In these three, a later folder overrides an earlier one. */
  readonly profileDirs: readonly string[];
  readonly policyDirs: readonly string[];
  readonly cpeDirs: readonly string[];
  /** The folders that its files name. */
  readonly namedFolders: readonly Mention[];
  readonly cpes: readonly CpeItem[];
  /** Platform expressions that hold on every system of the product. */
  readonly facts: readonly Mention[];
  /** The names by which a `platform` header of a fix or a check can mean this product. */
  readonly platformNames: readonly string[];
  /** The `multi_platform_` names that cover it. */
  readonly multiPlatforms: readonly string[];
  /** The names of all the tree's products. Only the product for which files are being rendered has them. */
  readonly treeProducts?: readonly ProductNames[];
  readonly fixLanguages: readonly FixLanguage[];
  readonly referenceUris: Readonly<Record<string, string>>;
  /** Everything that templates can read. */
  readonly properties: Fields;
}

/** What the names and headers of checks and fixes can call a product. */
export type ProductNames = Pick<Product, "id" | "lineage" | "platformNames" | "multiPlatforms">;

export interface TemplateUse {
  readonly name: string;
  readonly vars: Fields;
  readonly disabledLanguages: readonly string[];
  readonly origin: Origin;
}

export interface CpeItem {
  readonly id: string;
  readonly name: string;
  readonly title: string;
  readonly checkId?: string;
  readonly bash: string;
  readonly ansible: string;
  readonly versioned: boolean;
  /** The exclusive groups that it is in, such as architectures. At most one member of a group holds on a system. */
  readonly exclusive: readonly string[];
  readonly args: Readonly<Record<string, Fields>>;
  readonly template?: TemplateUse;
  readonly origin: Origin;
}

export interface Prose {
  readonly title: Markup;
  readonly description: Markup;
  readonly warnings: readonly { readonly category: string; readonly text: Markup }[];
}

interface Item {
  readonly id: string;
  readonly origin: Origin;
  /** As written, for fixes and listings; `prose.title` is for XML. */
  readonly title: string;
  readonly prose: Prose;
}

interface Selectable extends Item {
  /** The item applies where any of these does. */
  readonly platforms: readonly Mention[];
  readonly requires: readonly Mention[];
  readonly conflicts: readonly Mention[];
}

export type Group = Selectable;

export interface Rule extends Selectable {
  readonly dir: string;
  /** Its folders in higher layers, the highest first. Their files come before those in `dir`. */
  readonly overlayDirs?: readonly string[];
  readonly rationale: Markup;
  readonly severity: string;
  readonly cce?: string;
  readonly references: Readonly<Record<string, readonly string[]>>;
  readonly template?: TemplateUse;
  /** The question that a person answers to check the rule by hand. */
  readonly question?: string;
  /** The question with the places of variables' values, which OCIL cannot show. Absent if it has none. */
  readonly questionParts?: readonly (string | { readonly variable: string })[];
  /** The URL of an OVAL feed that stands in for a check of its own. */
  readonly externalOval?: string;
  /** A rule checked in CEL is for another scanner, and stays out of the data stream. */
  readonly usesCel: boolean;
  /** The variables that its prose shows. */
  readonly variables: readonly string[];
  /** The ids that it had before, oldest first. Tailorings may still name them. */
  readonly formerly?: readonly string[];
  readonly polymorphism?: Polymorphism;
  /** Only its id, its place and its platforms are known. A build has such rules where its product does not reach them. */
  readonly isStub?: boolean;
}

/** The folders that may hold a rule's checks, fixes and scenarios. A file in an earlier one wins. */
export function foldersOfRule({ dir, overlayDirs = [] }: Pick<Rule, "dir" | "overlayDirs">): string[] {
  return [...overlayDirs, dir];
}

export interface Polymorphism {
  /** `split` gives a rule for each variant; `merged` gives one rule that chooses at scan time. */
  readonly mode: "split" | "merged";
  readonly variants: readonly Variant[];
}

export interface Variant {
  readonly name: string;
  readonly origin: Origin;
  /** Where it may keep checks, fixes and scenarios of its own. */
  readonly dir: string;
  /** The variant applies only where both these and the rule's platforms do. */
  readonly platforms: readonly Mention[];
  /** Whether it names another template than the rule's, which then replaces the rule's own files too. */
  readonly ownsTemplate: boolean;
  /** The rule with the variant's keys applied, under the id `<rule>_<variant>`. */
  readonly rule: Rule;
}

export interface Variable extends Item {
  readonly type: "string" | "number" | "boolean";
  readonly operator: string;
  readonly interactive: boolean;
  readonly options: readonly { readonly selector: string; readonly value: string }[];
}

export interface Notice {
  readonly id: string;
  readonly text: Markup;
}

export interface BenchmarkText {
  /** Absent if the tree has no benchmark.yml. */
  readonly origin?: Origin;
  readonly title: Markup;
  readonly description: Markup;
  readonly status: string;
  readonly notice?: Notice;
  /** Only a derivative has this. It comes before the other notice. */
  readonly derivativeNotice?: Notice;
  readonly frontMatter?: Markup;
  readonly rearMatter?: Markup;
}

/** A rebuild of a product, such as CentOS of RHEL. It has the product's content, without the vendor's identifiers. */
export interface Derivative {
  readonly id: string;
  readonly fullName: string;
  readonly cpes: readonly CpeItem[];
  readonly notice?: Notice;
  /** A regular expression. A reference whose id has a match is left out. */
  readonly droppedReferences?: string;
}

export interface Profile extends Item {
  readonly extends?: string;
  readonly selections: readonly string[];
  readonly filter?: string;
  /** A hidden profile only keeps its rules in the data stream. */
  readonly hidden: boolean;
  readonly usesCel: boolean;
  readonly status?: string;
  readonly version?: string;
  readonly reference?: string;
  readonly platforms: readonly Mention[];
}

export interface Control {
  readonly id: string;
  readonly origin: Origin;
  readonly title: string;
  readonly status: string;
  readonly levels: readonly string[];
  readonly selections: readonly string[];
  /** Controls whose selections it includes: nested ones by id, others as `policy:id` or `policy:all:level`. */
  readonly includes: readonly Mention[];
}

export interface Policy {
  readonly id: string;
  readonly origin: Origin;
  readonly title: string;
  readonly source?: string;
  /** The products whose rules get references from it; all, if there is no list. */
  readonly products?: readonly string[];
  readonly referenceType?: string;
  readonly levels: readonly { readonly id: string; readonly inheritsFrom: readonly string[] }[];
  readonly controls: readonly Control[];
  /** The folder whose files hold more of its controls. It need not exist. */
  readonly partsDir: string;
  /** Each entry that selects or removes a rule, once. */
  readonly namedRules: readonly string[];
  /** Whether a control includes one that is not nested in it. */
  readonly hasImports: boolean;
}

export interface DeclaredChange {
  readonly id: string;
  readonly version: string;
  readonly kind: string;
  readonly summary: string;
  readonly rules: readonly string[];
  /** What adapts a system or a cluster to the change. It runs every time, so it must be idempotent. */
  readonly upgrade?: {
    readonly bash?: string;
    readonly ansible?: string;
    readonly kubernetes?: KubernetesStep;
  };
}

/** A Job, given either as the text of its manifest or as an image and a script. */
export interface KubernetesStep {
  readonly job?: string;
  readonly image?: string;
  readonly script?: string;
  /** RBAC rules. One without a namespace holds in the whole cluster. */
  readonly rights: readonly {
    readonly apiGroups: readonly string[];
    readonly resources: readonly string[];
    readonly resourceNames?: readonly string[];
    readonly namespace?: string;
    readonly verbs: readonly string[];
  }[];
}

export interface Component {
  readonly name: string;
  /** The file of the highest layer that has one. */
  readonly origin: Origin;
  /** What the file of each layer gives, the lowest first. The lists below join them. */
  readonly parts: readonly Pick<Component, "origin" | "rules" | "changelog">[];
  readonly packages: readonly string[];
  readonly rules: readonly string[];
  readonly groups: readonly string[];
  readonly templates: readonly string[];
  readonly changelog: readonly (string | DeclaredChange)[];
}

/** Where the entry at an index of a component's changelog is written, which may be in a lower layer. */
export function originOfChange({ parts, origin }: Component, index: number): Origin {
  const all = parts.flatMap((part) => part.changelog.map((_, at) => within(part.origin, "changelog", at)));
  return all[index] ?? origin;
}
