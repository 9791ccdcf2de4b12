import { MacroLibrary, Template, type TemplateError } from "../jinja/index.ts";
import { Files, filesIn, type Overlay } from "./files.ts";
import { findLayout, type Layout } from "./layout.ts";
import { Python } from "./python.ts";

export interface TreeOptions {
  /** Whether the tree's own Python may run. It may by default. */
  readonly python?: boolean;
  readonly overlay?: Overlay;
}

/** A source tree at one moment, with what all its products share. Close it when done. */
export class Tree {
  readonly files: Files;
  readonly layout: Layout;
  readonly python: Python;
  readonly #templates = new Map<string, Template>();
  #macros?: MacroLibrary;
  #macroSyntaxErrors?: readonly TemplateError[];

  constructor(root: string | Files, options: TreeOptions = {}) {
    this.files = typeof root === "string" ? new Files(root, options.overlay) : root;
    this.layout = findLayout(this.files);
    this.python = new Python(this.files.root, options.python ?? true);
  }

  get macros(): MacroLibrary {
    return (this.#macros ??= new MacroLibrary(
      filesIn(this.files, this.layout.macros, (name) => name.endsWith(".jinja")).map((file) => ({
        file,
        source: this.files.text(file) ?? "",
      })),
    ));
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

  close(): void {
    this.python.close();
  }
}

export async function withTree<T>(
  root: string,
  options: TreeOptions,
  use: (tree: Tree) => Promise<T>,
): Promise<T> {
  const tree = new Tree(root, options);
  try {
    return await use(tree);
  } finally {
    tree.close();
  }
}
