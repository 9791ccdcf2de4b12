/** What is suspicious in the text that a template gives one rule. */
import { encodeData, type Fields } from "../../base/data.ts";
import { warning, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import type { TemplateUse } from "../../model/content.ts";
import { showsTag, wholeTagsIn } from "../../syntax/jinja/index.ts";
import { hasTags } from "../../syntax/jinja/tags.ts";
import { verbatim, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";

interface TemplateRendering {
  readonly use: TemplateUse;
  readonly hook: string | undefined;
  /** What the hook was given, and what the template then got. */
  readonly vars: Fields;
  readonly context: Fields;
  readonly expansion: Expansion;
}

export function templateWarnings(reader: Reader, rendering: TemplateRendering): Diagnostic[] {
  const { use, hook, expansion } = rendering;
  const isOptional = (name: string): boolean =>
    hook !== undefined && allowsAbsence(reader.text(hook) ?? "", name);
  const found = [...(expansion.warnings?.(isOptional) ?? []), ...tagsFromHook(reader, rendering)];
  if (found.length === 0) return found;
  // Many rules may meet one mistake of a template, and finding the line in each of them would take long.
  const usedBy = `in the template "${use.name}", used by ${use.origin.file}`;
  return found.map((each) => ({ ...each, notes: [...each.notes, usedBy] }));
}

/** True if a hook asks whether it has a parameter or a key. If it then leaves it out, it does so on purpose. */
function allowsAbsence(python: string, name: string): boolean {
  const key = `["']${name.toLowerCase().replace(/\W/g, ".")}["']`;
  return new RegExp(
    String.raw`\bif\s+${key}\s+(?:not\s+)?in\s|\b(?:if|elif|not)\s+[\w[\]]+\.get\(${key}`,
  ).test(python);
}

/** Tags that the hook has put into a parameter. Those that it was given are reported where they were written. */
function tagsFromHook(reader: Reader, { hook, vars, context, expansion }: TemplateRendering): Diagnostic[] {
  if (!hook || !hasTags(expansion.text)) return [];
  return wholeTagsIn(encodeData(context))
    .filter((tag) => showsTag(expansion.text, tag) && !showsTag(encodeData(vars), tag))
    .map((tag) => {
      const source = verbatim(reader, hook);
      const { location } = source.placeOf(Math.max(source.text.indexOf(tag), 0));
      const message = "a tag in what a hook returns is not run, and reaches the output as it is";
      return warning("unrendered-tag", message, location);
    });
}
