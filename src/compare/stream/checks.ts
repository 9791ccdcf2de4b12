import type { DocumentElement } from "../../syntax/xml/document.ts";
import { textOf } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import type { StreamComponent, StreamParts } from "./components.ts";
import { attributesOf, childrenOf, descendantsOf, isTrue, requiredAttribute } from "./document.ts";
import type { RuleCheck } from "./model.ts";
import { outlineOval } from "./oval.ts";

const SYSTEMS = new Map([
  ["http://oval.mitre.org/XMLSchema/oval-definitions-5", "oval"],
  ["http://scap.nist.gov/schema/ocil/2", "ocil"],
  ["http://open-scap.org/page/SCE", "sce"],
]);

function systemOf(check: DocumentElement): string {
  const uri = requiredAttribute(check, "system");
  return SYSTEMS.get(uri) ?? uri;
}

export function readCheck(check: DocumentElement, { files }: StreamParts): RuleCheck {
  const system = systemOf(check);
  // Several references are alternatives: a scanner takes the first that it can find.
  const references = childrenOf(check, "check-content-ref").map(({ attributes }) => attributes);
  const { href, name } = references.find((one) => files.has(one.href ?? "")) ?? references[0] ?? {};
  const component = files.get(href ?? "");
  return {
    system,
    href,
    name,
    attributes: Object.fromEntries(
      attributesOf(check, "id", "system").filter(([key, value]) =>
        key === "selector" ? value : isTrue(value),
      ),
    ),
    exports: childrenOf(check, "check-export").map((element) => ({
      name: requiredAttribute(element, "export-name"),
      valueId: requiredAttribute(element, "value-id"),
    })),
    content() {
      if (!component) return childrenOf(check, "check-content").map(textOf)[0]?.split("\n");
      if (system === "ocil") return questionsOf(component, name);
      if (system !== "oval") return textOf(component.root).split("\n");
      const ids = name
        ? [name]
        : descendantsOf(component.root, "definition").map((one) => one.attributes.id ?? "");
      const lines = ids.flatMap((id) => outlineOval(component, id) ?? []);
      return lines.length > 0 ? lines : undefined;
    },
  };
}

function questionsOf(component: StreamComponent, name: string | undefined): string[] | undefined {
  const questionnaire = component.find(name);
  return (
    questionnaire &&
    descendantsOf(questionnaire, "test_action_ref").map((reference) => {
      const question = component.find(component.find(textOf(reference))?.attributes.question_ref);
      return question ? textOf(question).replace(/\s+/g, " ").trim() : `unresolved ${textOf(reference)}`;
    })
  );
}

export function logicOf(check: DocumentElement): string {
  if (localName(check) === "check") return systemOf(check);
  const { negate, operator = "" } = check.attributes;
  return `${isTrue(negate) ? "not " : ""}${operator}(${childrenOf(check).map(logicOf).join(", ")})`;
}
