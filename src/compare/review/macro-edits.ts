import { append } from "../../base/multimap.ts";
import { outline } from "../../syntax/jinja/index.ts";
import { tagsIn } from "../../syntax/jinja/tags.ts";
import { textToSearch } from "../../tree/files.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Edits, FileEdit } from "./edits.ts";

export interface MacroEdit {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

/** The words within a text's Jinja tags. Any of them may name a macro or a property. */
export function wordsInTags(text: string): Set<string> {
  return new Set(tagsIn(text).flatMap(({ start, end }) => text.slice(start, end).match(/\w+/g) ?? []));
}

/** Which macros were edited, and which others call them. The build cache knows only the files that a rule's macros are in. */
export class MacroEdits {
  readonly all: readonly MacroEdit[];
  readonly #head: Tree;
  /** For each word, the macros that mention it. */
  #users?: Map<string, string[]>;
  readonly #usersOfEdit = new Map<string, ReadonlySet<string>>();

  constructor(base: Tree, head: Tree, edits: Edits) {
    this.#head = head;
    this.all = edits
      .among([...base.macroFiles(), ...head.macroFiles()])
      .flatMap((edit) => editedMacros(base, head, edit));
  }

  /** True if the macro is the edited one, or may call it. */
  isUsedBy({ name }: MacroEdit, macro: string): boolean {
    const users = this.#usersOfEdit.get(name) ?? this.withUsers([name]);
    this.#usersOfEdit.set(name, users);
    return users.has(macro);
  }

  /** The names, and all macros that use one of them, directly or through others. */
  withUsers(names: Iterable<string>): Set<string> {
    const found = new Set(names);
    for (const name of found)
      for (const user of (this.#users ??= this.#findUsers()).get(name) ?? []) found.add(user);
    return found;
  }

  #findUsers(): Map<string, string[]> {
    const users = new Map<string, string[]>();
    for (const file of this.#head.macroFiles())
      for (const [name, { text }] of macrosIn(textToSearch(this.#head.files, file)).macros)
        for (const word of wordsInTags(text)) append(users, word, name);
    return users;
  }
}

interface MacroFileParts {
  readonly macros: ReadonlyMap<string, { readonly text: string; readonly start: number }>;
  /** The tags outside its macros. */
  readonly preamble: string;
}

function macrosIn(text: string): MacroFileParts {
  const { macros, statements } = outline(text);
  return {
    macros: new Map(macros.map(({ name, start, end }) => [name, { text: text.slice(start, end), start }])),
    preamble: statements.map(({ start, end }) => text.slice(start, end)).join(""),
  };
}

function editedMacros(base: Tree, head: Tree, { file, changed }: FileEdit): MacroEdit[] {
  const source = textToSearch(head.files, file);
  const [before, after] = [macrosIn(textToSearch(base.files, file)), macrosIn(source)];
  return [...new Set([...before.macros.keys(), ...after.macros.keys()])].flatMap((name) => {
    const [old, current] = [before.macros.get(name), after.macros.get(name)];
    if (old?.text === current?.text && before.preamble === after.preamble) return [];
    const from =
      current && old?.text !== current.text ? source.slice(0, current.start).split("\n").length : 0;
    return { name, file, line: changed.find(({ line }) => line >= from)?.line ?? 1 };
  });
}
