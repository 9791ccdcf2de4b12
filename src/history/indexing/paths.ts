import { FIX_LANGUAGES } from "../../model/languages.ts";
import type { ItemKind } from "../schema.ts";
import type { MultiItemFormat } from "./entries.ts";

/** The item that a file belongs to. */
export interface PathOwner {
  readonly kind: ItemKind;
  readonly name: string;
  readonly product?: string;
  /** For a rule or template: "definition", "oval", "tests" and so on. */
  readonly part?: string;
  /** True when only the name of a file in an older layout tells the item. */
  readonly inferred?: boolean;
  /** Set when the file holds many items, which only its content can name. */
  readonly format?: MultiItemFormat;
  /** True for a file that is no content: a tool, its tests or its documents, or a copy of somebody's standard. */
  readonly isTooling?: boolean;
}

const LANGUAGES = ["oval", "sce", ...FIX_LANGUAGES].join("|");
const RULE_PARTS = `${LANGUAGES}|tests|policy|variants`;
const GUIDE = "^(?:applications/|(?:.*?/)?guide/)(?:.*?/)??";

/** "products/rhel9" and the older "RHEL/7/input" and "rhel6/src/input" name a product; "shared" names none. */
function productIn(folder = ""): string | undefined {
  const name = folder
    .replace(/^products\/|(\/src)?(\/input)?$/g, "")
    .replace(/[/.]/g, "")
    .toLowerCase();
  return name === "" || name === "shared" ? undefined : name;
}

interface PathPattern {
  readonly regex: RegExp;
  /** It is given what the group `name` matched, and the other named groups. */
  ownerOf(name: string, groups: Partial<Record<string, string>>): PathOwner;
}

function pattern(source: string, ownerOf: PathPattern["ownerOf"]): PathPattern {
  return { regex: new RegExp(source, "s"), ownerOf };
}

/**
 * History holds every layout that a tree ever had, so a path is judged by its shape, not by today's folders.
 * The first pattern that matches wins.
 */
const PATTERNS: readonly PathPattern[] = [
  // Test scenarios before rules had folders. Whatever else is in these folders only looks like content.
  pattern("^tests/data/.*/rule_(?<name>[^/]+)/", (name) => ({
    kind: "rule",
    name,
    part: "tests",
    inferred: true,
  })),
  pattern("^(?<name>tests)/shared/", (name) => ({ kind: "other", name })),
  pattern("^(?<name>tests?|docs|utils|ssg|src|\\.[^/]+)/", (name) => ({
    kind: "other",
    name,
    isTooling: true,
  })),

  pattern(`${GUIDE}(?<name>[^/]+)(?:/rule\\.ya?ml|\\.rule)$`, (name) => ({
    kind: "rule",
    name,
    part: "definition",
  })),
  pattern(`${GUIDE}(?<name>[^/]+)\\.var$`, (name) => ({ kind: "variable", name })),
  pattern(`${GUIDE}(?<name>[^/]+)(?:/group\\.ya?ml|\\.group)$`, (name) => ({ kind: "group", name })),
  // A group may be called "policy" or "kubernetes" too, so the rule is the folder above the last such name.
  pattern(`${GUIDE}(?<name>[^/]+)/(?<part>tests|variants)/`, (name, { part }) => ({
    kind: "rule",
    name,
    part,
  })),
  pattern(`${GUIDE}(?:.*/)?(?<name>[^/]+)/(?<part>${RULE_PARTS})/`, (name, { part }) => ({
    kind: "rule",
    name,
    part,
  })),

  pattern(
    "^(?:(?<folder>products/[^/]+)/)?controls/(?<name>[^/]+?)(?:/.*)?\\.ya?ml$",
    (name, { folder }) => ({ kind: "policy", name, product: productIn(folder), format: "selections" }),
  ),
  pattern("^(?<folder>.*)/profiles/(?<name>[^/]+)\\.(?<type>profile|xml)$", (name, { folder, type }) => ({
    kind: "profile",
    name,
    product: productIn(folder),
    format: type === "xml" ? "xccdf-profile" : "selections",
  })),
  pattern("^(?<name>.*)/product\\.ya?ml$", (folder) => ({
    kind: "product",
    name: productIn(folder) ?? folder,
    product: productIn(folder),
    format: "properties",
  })),
  pattern("^(?<name>product_properties|content(?=/properties))/.*\\.ya?ml$", (name) => ({
    kind: "other",
    name,
    format: "properties",
  })),
  pattern("^(?<name>shared|content)/macros.*\\.jinja$", (name) => ({
    kind: "other",
    name,
    format: "macros",
  })),
  pattern("^(?:content/)?components/(?<name>[^/]+)\\.ya?ml$", (name) => ({ kind: "component", name })),
  pattern("^(?:shared|content)/applicability/(?:oval/)?(?<name>[^/]+)\\.\\w+$", (name) => ({
    kind: "platform",
    name,
  })),
  pattern("^(?:shared/checks/oval|content/checks)/(?<name>[^/]+)\\.xml$", (name) => ({
    kind: "check",
    name,
  })),

  pattern("(?:^|/)template_(?:(?<part>[A-Z]+)_)?(?<name>\\w+)$", (name, { part }) => ({
    kind: "template",
    name,
    part: part?.toLowerCase() ?? "oval",
  })),
  pattern("/templates/create_(?<name>\\w+)\\.py$", (name) => ({
    kind: "template",
    name,
    part: "definition",
    inferred: true,
  })),
  pattern(
    `/(?<part>${LANGUAGES}|checks|oval_5\\.11)/(?<name>[^/]+)\\.(?:xml|sh|ya?ml|pp|anaconda)$`,
    (name, { part = "" }) => ({
      kind: "rule",
      name,
      part: part.replace(/checks|oval_.*/, "oval"),
      inferred: true,
    }),
  ),
  pattern(
    "^(?:shared|content)/templates/(?!csv/|static/)(?<name>[^/]+)/(?<part>[^/.]+)",
    (name, { part }) => ({ kind: "template", name, part: part === "template" ? "definition" : part }),
  ),
  // Before each rule had a file, one XCCDF file held a whole chapter.
  pattern("^(?<name>[^/]+)/(?:.*/)?(?:xccdf|input/(?:system|services))/.*\\.xml$", (name) => ({
    kind: "other",
    name,
    format: "xccdf",
  })),
  pattern("^products/(?<name>[^/]+)/", (name) => ({ kind: "product", name, product: name })),
];

/** The folder in which, in older layouts, a product kept its own copies of rules. */
const OLD_PRODUCT_FOLDER =
  /^(?!linux_os\/|content\/|tests\/)(.*?)\/(?:input|guide|xccdf|templates|fixes|remediations|checks|oval)\//;

/** Among the files that belong to no item: those at the top but for YAML, and the folders of builds and standards. */
const TOOLING =
  /^(?![\w-]+\.ya?ml$)[^/]+$|^(?:cmake|build-scripts|vendor|node_modules)\/|(?:^|\/)references\//;

export function ownerOfPath(path: string): PathOwner {
  for (const { regex, ownerOf } of PATTERNS) {
    const groups = regex.exec(path)?.groups;
    if (!groups?.name) continue;
    const owner = ownerOf(groups.name, groups);
    // In older layouts a product had its own copy of a rule, and removing that copy did not remove the rule.
    const mayBeCopy = owner.format === "xccdf" || owner.inferred || path.endsWith(".rule");
    return mayBeCopy ? { ...owner, product: productIn(OLD_PRODUCT_FOLDER.exec(path)?.[1]) } : owner;
  }
  return { kind: "other", name: path.split("/", 1).join(), isTooling: TOOLING.test(path) };
}
