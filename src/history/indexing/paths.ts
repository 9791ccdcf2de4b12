import { FIX_LANGUAGES } from "../../model/languages.ts";
import type { ItemKind } from "../schema.ts";
import type { MultiItemFormat } from "./entries.ts";

/** What a file belongs to. */
export interface PathOwner {
  readonly kind: ItemKind;
  readonly name: string;
  readonly product?: string;
  readonly part?: string;
  readonly inferred?: boolean;
  /** Set when the file holds many things, which only its content can name. */
  readonly format?: MultiItemFormat;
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

type Pattern = readonly [string, (name: string, more: Partial<Record<string, string>>) => PathOwner];

/**
 * History holds every layout that a tree ever had, so a path is judged by its shape, not by today's folders.
 * The first pattern that matches wins.
 */
const PATTERNS: readonly Pattern[] = [
  // Test scenarios before rules had folders. Whatever else is in these folders only looks like content.
  ["^tests/data/.*/rule_(?<name>[^/]+)/", (name) => ({ kind: "rule", name, part: "tests", inferred: true })],
  ["^(?<name>tests?|docs|utils|ssg|src|\\.[^/]+)/", (name) => ({ kind: "other", name })],

  [
    `${GUIDE}(?<name>[^/]+)(?:/rule\\.ya?ml|\\.rule)$`,
    (name) => ({ kind: "rule", name, part: "definition" }),
  ],
  [`${GUIDE}(?<name>[^/]+)\\.var$`, (name) => ({ kind: "variable", name })],
  [`${GUIDE}(?<name>[^/]+)(?:/group\\.ya?ml|\\.group)$`, (name) => ({ kind: "group", name })],
  // A group may be called "policy" or "kubernetes" too, so the rule is the folder above the last such name.
  [`${GUIDE}(?<name>[^/]+)/(?<part>tests|variants)/`, (name, { part }) => ({ kind: "rule", name, part })],
  [
    `${GUIDE}(?:.*/)?(?<name>[^/]+)/(?<part>${RULE_PARTS})/`,
    (name, { part }) => ({ kind: "rule", name, part }),
  ],

  [
    "^(?:(?<folder>products/[^/]+)/)?controls/(?<name>[^/]+?)(?:/.*)?\\.ya?ml$",
    (name, { folder }) => ({ kind: "policy", name, product: productIn(folder), format: "selections" }),
  ],
  [
    "^(?<folder>.*)/profiles/(?<name>[^/]+)\\.(?<type>profile|xml)$",
    (name, { folder, type }) => ({
      kind: "profile",
      name,
      product: productIn(folder),
      format: type === "xml" ? "xccdf-profile" : "selections",
    }),
  ],
  [
    "^(?<name>.*)/product\\.ya?ml$",
    (folder) => ({
      kind: "product",
      name: productIn(folder) ?? folder,
      product: productIn(folder),
      format: "properties",
    }),
  ],
  [
    "^(?<name>product_properties|content(?=/properties))/.*\\.ya?ml$",
    (name) => ({ kind: "other", name, format: "properties" }),
  ],
  ["^(?<name>shared|content)/macros.*\\.jinja$", (name) => ({ kind: "other", name, format: "macros" })],
  ["^(?:content/)?components/(?<name>[^/]+)\\.ya?ml$", (name) => ({ kind: "component", name })],
  [
    "^(?:shared|content)/applicability/(?:oval/)?(?<name>[^/]+)\\.\\w+$",
    (name) => ({ kind: "platform", name }),
  ],
  ["^(?:shared/checks/oval|content/checks)/(?<name>[^/]+)\\.xml$", (name) => ({ kind: "check", name })],

  [
    "(?:^|/)template_(?:(?<part>[A-Z]+)_)?(?<name>\\w+)$",
    (name, { part }) => ({ kind: "template", name, part: part?.toLowerCase() ?? "oval" }),
  ],
  [
    "/templates/create_(?<name>\\w+)\\.py$",
    (name) => ({ kind: "template", name, part: "definition", inferred: true }),
  ],
  [
    `/(?<part>${LANGUAGES}|checks|oval_5\\.11)/(?<name>[^/]+)\\.(?:xml|sh|ya?ml|pp|anaconda)$`,
    (name, { part = "" }) => ({
      kind: "rule",
      name,
      part: part.replace(/checks|oval_.*/, "oval"),
      inferred: true,
    }),
  ],
  [
    "^(?:shared|content)/templates/(?!csv/|static/)(?<name>[^/]+)/(?<part>[^/.]+)",
    (name, { part }) => ({ kind: "template", name, part: part === "template" ? "definition" : part }),
  ],
  // Before each rule had a file, one XCCDF file held a whole chapter.
  [
    "^(?<name>[^/]+)/(?:.*/)?(?:xccdf|input/(?:system|services))/.*\\.xml$",
    (name) => ({ kind: "other", name, format: "xccdf" }),
  ],
  ["^products/(?<name>[^/]+)/", (name) => ({ kind: "product", name, product: name })],
];

const COPIES =
  /^(?!linux_os\/|content\/|tests\/)(.*?)\/(?:input|guide|xccdf|templates|fixes|remediations|checks|oval)\//;

const COMPILED = PATTERNS.map(([pattern, make]) => [new RegExp(pattern, "s"), make] as const);

export function ownerOfPath(path: string): PathOwner {
  for (const [pattern, make] of COMPILED) {
    const groups = pattern.exec(path)?.groups;
    if (!groups?.name) continue;
    const subject = make(groups.name, groups);
    // In older layouts a product had its own copy of a rule, and removing that copy did not remove the rule.
    const copied = subject.format === "xccdf" || subject.inferred || path.endsWith(".rule");
    return copied ? { ...subject, product: productIn(COPIES.exec(path)?.[1]) } : subject;
  }
  return { kind: "other", name: path.split("/", 1).join() };
}
