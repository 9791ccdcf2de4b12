/**
 * This folder reads a source tree, for the compiler and for every command.
 *
 * - A `Tree` is a stack of layers: the tree that the user works in, on top of those that it extends (`layers.ts`).
 *   `layout.ts` says which folders a layer uses. Only the top layer is ever edited (`boundary.ts`).
 * - A `Tree` reads each file once (`files.ts`). To see a later edit, open a new one.
 * - Work reads through a `Reader`, which records every read. The build cache relies on that record: a file read
 *   behind the reader's back would not cause a rebuild when it changes.
 * - `index.ts` says which products, rules and profiles exist, and in which files.
 * - `read/` turns a file into validated data, and finds the line that the author wrote for a diagnostic.
 * - `migrations/` keeps files working that still use old names or old forms of properties.
 */
import { MacroLibrary, Template, type TemplateError } from "../syntax/jinja/index.ts";
import { ShellParser } from "../syntax/shell/parser.ts";
import { Files, filesIn, type Overlay } from "./files.ts";
import { findLayers, layerOf, type LayerOptions } from "./layers.ts";
import type { Layout } from "./layout.ts";
import { Python } from "./python.ts";

export interface TreeOptions extends LayerOptions {
  /** Whether the tree's own Python may run; undefined means yes. Every caller has to pass on what the user said. */
  readonly python: boolean | undefined;
  readonly overlay?: Overlay;
  /** Whether files with `documentation_complete: false` are read like any other. */
  readonly drafts?: boolean;
  /** With `false`, nothing warns of the files that no build reads. That spares a look at every folder. */
  readonly warnsOfStrays?: boolean;
  /** Replaces the `id_namespace` of content.yml. */
  readonly idNamespace?: string;
}

export function isMacroFile(name: string): boolean {
  return name.endsWith(".jinja");
}

function privateFolderOf(macros: string): string {
  return `${macros}/private`;
}

/** A source tree at one moment, with what all its products share. Close it when done. */
export class Tree {
  readonly files: Files;
  /** The layout of each layer, the lowest first. */
  readonly layers: readonly Layout[];
  /** The layout of the top layer, the only one that is ever edited. */
  readonly layout: Layout;
  readonly python: Python;
  readonly shell = new ShellParser();
  readonly options: TreeOptions;
  readonly #templates = new Map<string, Template>();
  readonly #libraries = new Map<string, MacroLibrary>();
  #macroSyntaxErrors?: readonly TemplateError[];

  constructor(root: string | Files, options: TreeOptions) {
    this.files = typeof root === "string" ? new Files(root, options.overlay) : root;
    this.options = options;
    const layers = findLayers(this.files, options);
    this.layers = layers;
    this.layout = layers.at(-1) ?? layers[0];
    this.python = new Python(
      this.files.root,
      layers.map(({ root }) => root),
      options.python ?? true,
    );
  }

  /** The macros that every layer can call. A higher layer's replace a lower one's. */
  get macros(): MacroLibrary {
    return this.macrosWith("");
  }

  /** The folder of the macros that only the file's own layer can call. */
  privateMacrosOf(file: string): string {
    const { macros } = (this.layers.length > 1 ? layerOf(this.layers, file) : undefined) ?? this.layout;
    return privateFolderOf(macros);
  }

  /** The macro files of all layers, private ones too. */
  macroFiles(): string[] {
    const dirs = this.layers.flatMap(({ macros }) => [macros, privateFolderOf(macros)]);
    return dirs.flatMap((dir) => filesIn(this.files, dir, isMacroFile));
  }

  /** The shared macros, and those in `folder` unless it is "". */
  macrosWith(folder: string): MacroLibrary {
    let library = this.#libraries.get(folder);
    if (!library) {
      const dirs = [...this.layers.map(({ macros }) => macros), ...(folder ? [folder] : [])];
      const files = dirs.flatMap((dir) => filesIn(this.files, dir, isMacroFile));
      library = new MacroLibrary(files.map((file) => ({ file, source: this.files.text(file) ?? "" })));
      this.#libraries.set(folder, library);
    }
    return library;
  }

  /** This parses every macro, so it is for diagnostics only. */
  get macroSyntaxErrors(): readonly TemplateError[] {
    return (this.#macroSyntaxErrors ??= this.macros.check());
  }

  template(file: string): Template | undefined {
    let template = this.#templates.get(file);
    if (!template) {
      const source = this.files.text(file);
      if (source === undefined) return undefined;
      template = new Template(source, file);
      this.#templates.set(file, template);
    }
    return template;
  }

  /** Whether a path belongs to the top layer, the only one that is ever edited. */
  isOwn(path: string): boolean {
    return layerOf(this.layers, path) === this.layout;
  }

  /** Opens the tree as it would be with other content in some of its files. */
  withOverlay<T>(overlay: Overlay, use: (edited: Tree) => T | Promise<T>): Promise<T> {
    return withTree(this.files.root, { ...this.options, overlay }, use);
  }

  close(): void {
    this.python.close();
  }
}

export async function withTree<T>(
  root: string,
  options: TreeOptions,
  use: (tree: Tree) => T | Promise<T>,
): Promise<T> {
  const tree = new Tree(root, options);
  try {
    return await use(tree);
  } finally {
    tree.close();
  }
}
