import type { DocumentElement } from "../../syntax/xml/document.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { attributesOf, childrenOf, requiredAttribute, shortName } from "./document.ts";
import type { Fix } from "./model.ts";

const LANGUAGES = new Map(Object.entries({ sh: "bash", pre: "anaconda" }));

export function readFix(fix: DocumentElement): Fix {
  const system = fix.attributes.system?.split(":").at(-1) ?? "unknown";
  const parts = fix.children.map((node) =>
    typeof node === "string" ? node : `SUB_${shortName(node.attributes.idref ?? localName(node))}`,
  );
  return {
    language: LANGUAGES.get(system) ?? system,
    attributes: Object.fromEntries(attributesOf(fix, "id")),
    text: parts.join(""),
    variables: [...new Set(childrenOf(fix, "sub").map((sub) => requiredAttribute(sub, "idref")))],
  };
}
