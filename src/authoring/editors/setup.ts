/**
 * Sets up an editor to check and complete source files. `kinds.ts` says which files are of which kind, and
 * `json-schema.ts` turns the build's own schemas into JSON Schema. This file plans writing them into `.vscode/`.
 */
import { readFileSync } from "node:fs";
import { isUtf8 } from "node:buffer";
import { join, relative } from "node:path";
import { applyEdits, findNodeAtLocation, modify, type ParseError, parseTree } from "jsonc-parser";
import { entryAt, realPathOf } from "../../base/files/real-path.ts";
import { Boundary } from "../../tree/boundary.ts";
import type { Layout } from "../../tree/layout.ts";
import type { FileChange, Plan } from "../refactor/plan.ts";
import { jsonSchemaOf } from "./json-schema.ts";
import { globsOf, SOURCE_KINDS, type SourceKind } from "./kinds.ts";

const SETTINGS = ".vscode/settings.json";

const schemaPath = (kind: SourceKind): string => `.vscode/content-schemas/${kind}.json`;

/** One entry of an object in settings.json. */
interface EditorSetting {
  readonly section: string;
  readonly key: string;
  readonly value: unknown;
}

/** Writes the schemas afresh, and adds to the editor's settings what they lack. */
export function planEditorSetup(root: string, layout: Layout, layers: readonly Pick<Layout, "root">[]): Plan {
  const boundary = new Boundary(root, layers);
  const isLayer = layers.length > 1;
  const read = (path: string): Buffer | undefined => {
    const real = realPathOf(join(root, path));
    return entryAt(real) && readFileSync(real);
  };
  const write = (path: string, text: string): FileChange[] => {
    const [before, after] = [read(path), Buffer.from(text)];
    if (before?.equals(after)) return [];
    boundary.check(path);
    return [{ path: relative(realPathOf(root), realPathOf(join(root, path))), before, after }];
  };

  const schemas = SOURCE_KINDS.flatMap((kind) =>
    write(schemaPath(kind), `${JSON.stringify(jsonSchemaOf(kind, { isLayer }), undefined, 2)}\n`),
  );
  if (boundary.objectionTo(SETTINGS)) {
    const note = `${SETTINGS} is a link out of this tree, and was left as it is: put a copy in its place, then run "content schema write"`;
    return { changes: schemas, notes: [note] };
  }
  const settings = withSettings(read(SETTINGS) ?? Buffer.from("{}\n"), [
    { section: "files.associations", key: "*.profile", value: "yaml" },
    { section: "files.associations", key: "*.var", value: "yaml" },
    ...SOURCE_KINDS.map((kind) => ({
      section: "yaml.schemas",
      key: `./${schemaPath(kind)}`,
      value: globsOf(kind, layout),
    })),
  ]);
  const unread = `${SETTINGS} cannot be read as settings, and was left as it is: mend it, then run "content schema write"`;
  return settings === undefined
    ? { changes: schemas, notes: [unread] }
    : { changes: [...schemas, ...write(SETTINGS, settings)], notes: [] };
}

/**
 * The settings with the missing ones added. The user's values and comments stay. Undefined if the file is malformed.
 */
function withSettings(bytes: Buffer, wanted: readonly EditorSetting[]): string | undefined {
  const [, byteOrderMark = "", given = ""] = /^(\uFEFF?)(.*)$/s.exec(bytes.toString()) ?? [];
  const errors: ParseError[] = [];
  const tree = parseTree(given, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const parents = [[], ...wanted.map(({ section }) => [section])].map(
    (path) => tree && findNodeAtLocation(tree, path),
  );
  if (!isUtf8(bytes) || errors.length > 0 || parents.some((node) => node && node.type !== "object"))
    return undefined;

  const indent = /^[ \t]+(?=")/m.exec(given)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  const edited = wanted
    .filter(({ section, key }) => !(tree && findNodeAtLocation(tree, [section, key])))
    .reduce(
      (text, { section, key, value }) =>
        applyEdits(text, modify(text, [section, key], value, { formattingOptions })),
      given,
    );
  return byteOrderMark + edited;
}
