// What one layer's content.yml says about the stack. It is read before there is a `Reader`, and by every warm build, so
// it uses no schema. The rest of the file is validated later, by `readSettings`, which needs the layers.
import { type Data, type Fields, isFields } from "../../base/data.ts";
import { ContentError, error, type Location, locationIn } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { locateYaml, parseYaml, YamlError } from "../../syntax/yaml/index.ts";
import { type FileSource, pathIn } from "../files.ts";

/** A value, and where the author wrote it. */
export interface Setting {
  readonly text: string;
  location(): Location;
}

export interface ExtendsSetting {
  readonly path: Setting;
  /** The versions of the lower tree that the layer accepts. Absent if it accepts any. */
  readonly range?: Setting;
}

interface SettingsFile {
  readonly fields: Fields;
  locate(path: readonly string[], part?: "key" | "value"): Location;
}

const EXTENDS_KEYS = ["path", "version"];

export const QUOTE_THE_RANGE =
  'a range that starts with ">" or "*" needs quotes, as in version: ">=1.2.0 <3"';

export function extendsSettingOf(source: FileSource, root: string): ExtendsSetting | undefined {
  const file = settingsFileWith("extends", source, root);
  const value = file?.fields.extends ?? undefined;
  if (!file || value === undefined) return undefined;
  const setting = (data: Data | undefined, path: readonly string[], expected: string): Setting => {
    // The YAML reader makes a number only if it prints as it was written, so 1.10 does not become 1.1.
    if (typeof data === "string" || typeof data === "number")
      return { text: String(data), location: () => file.locate(path) };
    throw new ContentError(error("invalid-value", `${path.at(-1)}: expected ${expected}`, file.locate(path)));
  };
  if (!isFields(value))
    return { path: setting(value, ["extends"], 'a path, or a mapping with "path" and "version"') };

  // A misspelt "version" would let any version through.
  const unknown = Object.keys(value).find((key) => !EXTENDS_KEYS.includes(key));
  if (unknown !== undefined) {
    const notes = [...didYouMean(unknown, EXTENDS_KEYS), '"extends" has the keys "path" and "version"'];
    const location = file.locate(["extends", unknown], "key");
    throw new ContentError(error("unknown-key", `unknown key "${unknown}"`, location, notes));
  }
  if (value.path === undefined)
    throw new ContentError(error("missing-key", '"path" is required', file.locate(["extends"], "key")));
  return {
    path: setting(value.path, ["extends", "path"], "the path of a tree"),
    range:
      value.version === undefined
        ? undefined
        : setting(value.version, ["extends", "version"], 'a range of versions, such as "^1.2.0"'),
  };
}

/** The layer's own `version`. It is null for an empty one, which removes that of the layers below. */
export function versionSettingOf(source: FileSource, root: string): Setting | null | undefined {
  const file = settingsFileWith("version", source, root);
  const value = file?.fields.version;
  if (!file || value === undefined) return undefined;
  return value === null ? null : { text: String(value), location: () => file.locate(["version"]) };
}

/** A file that does not have the word is not parsed. */
function settingsFileWith(word: string, source: FileSource, root: string): SettingsFile | undefined {
  const file = ["content.yaml", "content.yml"]
    .map((name) => pathIn(root, name))
    .find((path) => source.text(path) !== undefined);
  const text = (file && source.text(file)) ?? "";
  if (!file || !text.includes(word)) return undefined;
  const locate: SettingsFile["locate"] = (path, part = "value") => {
    const { start = 0, end = 0 } = locateYaml(text, path)?.[part] ?? {};
    return locationIn(file, text, start, end - start);
  };
  try {
    const { value } = parseYaml(text);
    return isFields(value) ? { fields: value, locate } : undefined;
  } catch (cause) {
    if (!(cause instanceof YamlError)) throw cause;
    const location = locationIn(file, text, cause.offset);
    const notes = /\bversion:\s+[>*]/.test(location.excerpt ?? "") ? [QUOTE_THE_RANGE] : [];
    throw new ContentError(error("yaml", cause.message, location, notes));
  }
}
