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

type Setting = readonly [section: string, key: string, value: unknown];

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
    ["files.associations", "*.profile", "yaml"],
    ["files.associations", "*.var", "yaml"],
    ...SOURCE_KINDS.map((kind): Setting => ["yaml.schemas", `./${schemaPath(kind)}`, globsOf(kind, layout)]),
  ]);
  const unread = `${SETTINGS} cannot be read as settings, and was left as it is: mend it, then run "content schema write"`;
  return settings === undefined
    ? { changes: schemas, notes: [unread] }
    : { changes: [...schemas, ...write(SETTINGS, settings)], notes: [] };
}

/** The user's values and comments stay. Nothing, if the file is not one that can be added to. */
function withSettings(bytes: Buffer, wanted: readonly Setting[]): string | undefined {
  const [, mark = "", given = ""] = /^(\uFEFF?)(.*)$/s.exec(bytes.toString()) ?? [];
  const errors: ParseError[] = [];
  const tree = parseTree(given, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const holders = [[], ...wanted.map(([section]) => [section])].map(
    (path) => tree && findNodeAtLocation(tree, path),
  );
  if (!isUtf8(bytes) || errors.length > 0 || holders.some((node) => node && node.type !== "object"))
    return undefined;

  const indent = /^[ \t]+(?=")/m.exec(given)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  const edited = wanted
    .filter(([section, key]) => !(tree && findNodeAtLocation(tree, [section, key])))
    .reduce(
      (text, [section, key, value]) =>
        applyEdits(text, modify(text, [section, key], value, { formattingOptions })),
      given,
    );
  return mark + edited;
}
