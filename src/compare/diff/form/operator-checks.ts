// What the Compliance Operator depends on, in its pkg/profileparser and pkg/utils.
import { FIX_LANGUAGE } from "../../../model/languages.ts";
import { declarations } from "../../../model/namespaces.ts";
import type { DocumentElement } from "../../../syntax/xml/document.ts";
import { textOf } from "../../../syntax/xml/fragment.ts";
import { localName } from "../../../syntax/xml/nodes.ts";
import { childrenOf, descendantsOf, isTrue, shortName } from "../../stream/document.ts";
import type { ParsedStream } from "../../stream/read.ts";
import { attributeOfEach, entitiesOf, withoutSpace, type FormCheck, type Observation } from "./check.ts";
import { operatorText } from "./operator-text.ts";

const reader = "Compliance Operator";

/** The namespaces in its queries, each with the declaration that it expects, such as `xmlns:ds`. */
const QUERIED_NAMESPACES = new Map(
  Object.entries(declarations("ds", "xccdf-1.2", "html", "ocil", "oval-def", "ind")).map(([key, uri]) => [
    uri,
    key,
  ]),
);
const CLUSTER_FIXES = [FIX_LANGUAGE.kubernetes.system, FIX_LANGUAGE.ignition.system];

export const OPERATOR_CHECKS: readonly FormCheck[] = [
  {
    id: "prefixes",
    reader,
    purpose: "It finds elements by their literal prefix.",
    observe: ({ root }) =>
      [...prefixesByNamespace(root)].flatMap(([namespace, prefixes]) => {
        const part = QUERIED_NAMESPACES.get(namespace);
        return part ? { part, subject: namespace, seen: [...prefixes].sort().join(" ") } : [];
      }),
  },
  {
    id: "first-oval",
    reader,
    purpose: "It looks for the checks of rules in the first OVAL component only.",
    observe: (parsed) => {
      const [first] = descendantsOf(parsed.root, "oval_definitions");
      const ids = new Set(descendantsOf(first, "definition").map(({ attributes }) => attributes.id));
      return [...parsed.stream.rules.values()].flatMap(({ name: subject, checks }) => {
        const id = checks.get("oval")?.[0]?.name;
        return first && id ? { part: "Rule check", subject, seen: ids.has(id) ? "found" : "not found" } : [];
      });
    },
  },
  {
    id: "first-platform",
    reader,
    purpose: "It takes the first platform of a profile, or else of the benchmark, for the product.",
    observe: (parsed) => [
      firstOf("Benchmark", "the benchmark", attributeOfEach(parsed.benchmark, "platform", "idref")),
      ...entitiesOf(parsed, "Profile").map(([name, profile]) =>
        firstOf("Profile", name, attributeOfEach(profile, "platform", "idref")),
      ),
    ],
  },
  {
    id: "first-fix",
    reader,
    purpose:
      "It applies only the first Kubernetes or Ignition fix, and names the remediation by that fix's id.",
    observe: (parsed) =>
      entitiesOf(parsed, "Rule").flatMap(([subject, rule]) => {
        const fixes = childrenOf(rule, "fix").filter(({ attributes }) =>
          CLUSTER_FIXES.includes(attributes.system ?? ""),
        );
        const [first] = fixes;
        if (!first) return [];
        return [
          firstOf(
            "Rule fix",
            subject,
            fixes.map(({ attributes }) => attributes.system ?? ""),
          ),
          { part: "Rule fix id", subject, seen: first.attributes.id ?? "" },
        ];
      }),
  },
  {
    id: "list-order",
    reader,
    purpose: 'It copies these lists in their order, and takes a rule for selected only by the word "true".',
    observe: (parsed) => [
      ...entitiesOf(parsed, "Profile").map(([name, profile]) => selectionsOf(name, profile)),
      ...entitiesOf(parsed, "Value").map(([name, value]) =>
        orderOf("Value options", name, attributeOfEach(value, "value", "selector").filter(Boolean)),
      ),
      ...entitiesOf(parsed, "Rule").flatMap(([name, rule]) => [
        orderOf("Rule exports", name, exportedVariables(rule)),
        orderOf("Rule references", name, childrenOf(rule, "reference").map(textOf)),
      ]),
    ],
  },
  {
    id: "profile-metadata",
    reader,
    purpose: "It copies a profile's version and status.",
    observe: (parsed) =>
      entitiesOf(parsed, "Profile").flatMap(([subject, profile]) =>
        ["version", "status"].map((name) => ({
          part: `Profile ${name}`,
          subject,
          seen: textOf(childrenOf(profile, name)[0] ?? ""),
        })),
      ),
  },
  {
    id: "question-last-line",
    reader,
    purpose: "It drops the last line of a question.",
    observe: (parsed) =>
      questionsOf(parsed).map(({ subject, lines, meaning }) => ({
        part: "Question",
        subject,
        meaning,
        seen: lines.length > 1 ? (lines.at(-1) ?? "") : "",
      })),
  },
  {
    id: "question-lines",
    reader,
    purpose: "It keeps the line breaks of a question.",
    observe: (parsed) =>
      questionsOf(parsed).map(({ subject, lines, meaning }) => ({
        part: "Question",
        subject,
        meaning,
        seen: lines.join("\n").replace(/\n$/, ""),
      })),
  },
  {
    id: "prose-space",
    reader,
    purpose: "It keeps the white space of a title, and that inside `<pre>`.",
    observe: (parsed) =>
      proseOf(parsed).map(({ part, subject, elements }) => {
        const seen = elements
          .map((one) => (localName(one) === "title" ? textOf(one) : operatorText(one)))
          .join("\n");
        return { part, subject, seen, meaning: withoutSpace(seen) };
      }),
  },
  {
    id: "prose-attributes",
    reader,
    purpose: "It reads the first attribute of `<a>` and of `<sub>`, and a `<sub>` only if that has a second.",
    observe: (parsed) =>
      proseOf(parsed).map(({ part, subject, elements }) => {
        const tags = elements.flatMap((one) => [...descendantsOf(one, "a"), ...descendantsOf(one, "sub")]);
        return { part, subject, seen: tags.map(openingOf).join(" "), meaning: tags.map(localName).join() };
      }),
  },
];

function orderOf(part: string, subject: string, list: readonly string[]): Observation {
  return { part, subject, seen: list.join(", "), meaning: list.toSorted().join() };
}

function firstOf(part: string, subject: string, list: readonly string[]): Observation {
  return { ...orderOf(part, subject, list), seen: list[0] ?? "" };
}

function selectionsOf(subject: string, profile: DocumentElement): Observation {
  const selected = (accepts: (word?: string) => boolean): Observation =>
    orderOf(
      "Profile selections",
      subject,
      childrenOf(profile, "select").flatMap(({ attributes }) =>
        accepts(attributes.selected) ? shortName(attributes.idref ?? "") : [],
      ),
    );
  return { ...selected(isTrue), seen: selected((word) => word === "true").seen };
}

/** The operator takes a variable without the prefix `var_` for an internal one. */
function exportedVariables(rule: DocumentElement): string[] {
  const names = descendantsOf(rule, "check-export").map(({ attributes }) =>
    shortName(attributes["value-id"] ?? ""),
  );
  return [...new Set(names)].filter((name) => name.startsWith("var_"));
}

function prefixesByNamespace(root: DocumentElement): Map<string, Set<string>> {
  const prefixes = new Map<string, Set<string>>();
  const visit = (element: DocumentElement, outer: DocumentElement["attributes"]): void => {
    const declares = Object.keys(element.attributes).some((key) => key.startsWith("xmlns"));
    const scope = declares ? { ...outer, ...element.attributes } : outer;
    const prefix = element.name.includes(":") ? element.name.split(":", 1)[0] : undefined;
    const namespace = scope[prefix ? `xmlns:${prefix}` : "xmlns"] ?? "";
    prefixes.set(namespace, (prefixes.get(namespace) ?? new Set<string>()).add(prefix ?? "(none)"));
    for (const child of childrenOf(element)) visit(child, scope);
  };
  visit(root, {});
  return prefixes;
}

function questionsOf({ root }: ParsedStream): { subject: string; lines: string[]; meaning: string }[] {
  return descendantsOf(root, "boolean_question").map((question) => {
    const text = textOf(childrenOf(question, "question_text")[0] ?? "");
    const lines = text.split("\n").map((line) => line.trim());
    return { subject: question.attributes.id ?? "", lines, meaning: withoutSpace(text) };
  });
}

function proseOf(parsed: ParsedStream): { part: string; subject: string; elements: DocumentElement[] }[] {
  return (["Profile", "Value", "Rule"] as const).flatMap((kind) => {
    const names = ["title", "description", ...(kind === "Rule" ? ["rationale", "warning"] : [])];
    return entitiesOf(parsed, kind).flatMap(([subject, entity]) =>
      names.map((name) => ({ part: `${kind} ${name}`, subject, elements: childrenOf(entity, name) })),
    );
  });
}

function openingOf(tag: DocumentElement): string {
  const [first = "", second] = Object.keys(tag.attributes);
  return `<${localName(tag)} ${first}${second && localName(tag) === "sub" ? " ..." : ""}>`;
}
