import type { Markup } from "../syntax/xml/nodes.ts";
import type { Prose } from "./content.ts";

/** The id in each `<sub>` of prose. Only the XML writer's own tags can match, as it escapes every "<" of the text. */
export const SHOWN_VARIABLE = /(?<=<xccdf-1\.2:sub idref="xccdf_[^_"]+_value_)[^"]+/g;

/** The variables whose values a text shows. */
export function variablesShownIn(markup: Markup | undefined): string[] {
  return markup?.xml.includes(":sub ") ? (markup.xml.match(SHOWN_VARIABLE) ?? []) : [];
}

export function variablesShownBy({ description, warnings }: Prose): string[] {
  return [description, ...warnings.map(({ text }) => text)].flatMap(variablesShownIn);
}
