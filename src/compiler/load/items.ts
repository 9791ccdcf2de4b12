import { ContentError, warning } from "../../base/diagnostics/diagnostic.ts";
import {
  within,
  type BenchmarkText,
  type Group,
  type Mention,
  type Origin,
  type Profile,
  type Variable,
} from "../../model/content.ts";
import { benchmarkSchema, groupSchema, variableSchema } from "../../model/schema/guide.ts";
import { profileSchema } from "../../model/schema/selections.ts";
import { pythonStr } from "../../syntax/jinja/index.ts";
import { writeInline } from "../../syntax/xml/write.ts";
import { stackedFiles, type SourceFile } from "../../tree/layers.ts";
import { originOfSource, placeOf, readDocument, readFinishedDocument } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import { defineUnit } from "../cache/session.ts";
import { ProseReader } from "./prose.ts";

// Each unit here gives null for a file with `documentation_complete: false`.

export function mentions(origin: Origin, key: string, texts: readonly string[]): Mention[] {
  return texts.map((text, index) => ({ text, origin: within(origin, key, index) }));
}

export function platformsOf(
  origin: Origin,
  source: { platform?: string; platforms: readonly string[] },
): Mention[] {
  const single = source.platform ? [{ text: source.platform, origin: within(origin, "platform") }] : [];
  return [...single, ...mentions(origin, "platforms", source.platforms)];
}

export const groupUnit = defineUnit("group", (reader, entry: SourceFile): Group | null => {
  const { id } = entry;
  const origin = originOfSource(entry, { id });
  const source = readFinishedDocument(reader, origin, groupSchema);
  if (!source) return null;
  return {
    id,
    origin,
    title: source.title,
    prose: new ProseReader(reader, origin).item(source, "text"),
    platforms: platformsOf(origin, source),
    requires: mentions(origin, "requires", source.requires),
    conflicts: mentions(origin, "conflicts", source.conflicts),
  };
});

export const variableUnit = defineUnit("variable", (reader, entry: SourceFile): Variable | null => {
  const { id } = entry;
  const origin = originOfSource(entry, { id });
  const source = readFinishedDocument(reader, origin, variableSchema);
  if (!source) return null;
  const prose = new ProseReader(reader, origin);
  const options = source.options.map(([selector, value]) => {
    // XCCDF takes an option without a selector for the default.
    if (prose.plain(selector, "options", selector) === "") {
      const place = placeOf(reader, within(origin, "options", selector), "key");
      throw new ContentError(
        errorAt(place, "invalid-value", 'an option needs a name; the default is called "default"'),
      );
    }
    if (value === null) {
      const { location } = placeOf(reader, within(origin, "options", selector), "key");
      const message = `the option "${selector}" is empty, so its value is the word "None"`;
      reader.report(warning("invalid-value", message, location, ['for empty text, write ""']));
    }
    if (typeof value === "object" && value !== null) {
      const place = placeOf(reader, within(origin, "options", selector));
      throw new ContentError(
        errorAt(place, "invalid-value", `the option "${selector}" must be text or a number; quote it`),
      );
    }
    return { selector, value: prose.plain(pythonStr(value), "options", selector) };
  });
  const { title, type, operator, interactive } = source;
  return { id, origin, title, prose: prose.item(source, "text"), type, operator, interactive, options };
});

export const profileUnit = defineUnit("profile", (reader, entry: SourceFile): Profile | null => {
  const { id } = entry;
  const origin = originOfSource(entry, { id });
  const source = readFinishedDocument(reader, origin, profileSchema);
  if (!source) return null;
  const { title, selections, hidden, status, reference, metadata } = source;
  const prose = new ProseReader(reader, origin);
  return {
    id,
    origin,
    title,
    selections,
    hidden,
    status,
    reference,
    prose: prose.item(source, "xml"),
    extends: source.extends,
    filter: source.filter_rules,
    usesCel: source.scanner_type === "CEL",
    version:
      metadata.version === undefined || metadata.version === null
        ? undefined
        : prose.plain(pythonStr(metadata.version), "metadata", "version"),
    platforms: platformsOf(origin, source),
  };
});

export const benchmarkUnit = defineUnit("benchmark", (reader, dirs: readonly string[]): BenchmarkText => {
  const [entry] = stackedFiles(reader, dirs, (name) => /^benchmark\.ya?ml$/.test(name));
  if (!entry) {
    const title = writeInline(`Secure configuration of ${reader.product("fullName")}`);
    return { title, description: title, status: "draft" };
  }
  const origin = originOfSource(entry, {});
  const source = readDocument(reader, origin, benchmarkSchema);
  const prose = new ProseReader(reader, origin);
  const [frontMatter, rearMatter] = (["front-matter", "rear-matter"] as const).map((key) =>
    source[key] === undefined ? undefined : prose.markup(source[key], key),
  );
  return {
    origin,
    ...prose.item(source, "xml"),
    status: source.status,
    notice: source.notice && {
      id: source.notice.id,
      text: prose.markupWithoutValues(source.notice.description, "notice", "description"),
    },
    frontMatter,
    rearMatter,
  };
});
