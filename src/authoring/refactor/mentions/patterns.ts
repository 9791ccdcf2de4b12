import { replaceTags } from "../../../syntax/jinja/tags.ts";

/** The source of a regular expression that matches exactly this text. */
export function literalPattern(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}

/** Matches what a name with Jinja expressions in it could come to, with a group for each expression. */
export function builtPattern(name: string): RegExp {
  const fixedParts = replaceTags(name, () => "\0").split("\0");
  return new RegExp(`^${fixedParts.map(literalPattern).join("(.*)")}$`);
}
