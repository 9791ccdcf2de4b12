// Which rules' scenarios have changed. To render them all on both sides would take minutes, so this goes by the files
// and the names that they mention. It may name a rule too many, as when the edited branch of a macro is not taken.
import { posix } from "node:path";
import { covers } from "../../compiler/load/product-names.ts";
import type { ProductNames } from "../../model/content.ts";
import { filesBelow, pathIn, textToSearch } from "../../tree/files.ts";
import { wordsInTags } from "./macro-edits.ts";
import type { ProductOutcome } from "./outcome.ts";
import type { Sides } from "./sides.ts";

/** The helpers that any scenario can use, in each layer. */
const SHARED_DIR = "tests/shared";
const HOOK = "template.py";

interface TestFile {
  readonly file: string;
  readonly text: string;
  readonly words: ReadonlySet<string>;
}

export class ScenarioEdits {
  /** The edited files that have a rule tested. */
  readonly effective = new Set<string>();
  readonly #sides: Sides;
  readonly #edited: readonly string[];
  readonly #filesByFolder = new Map<string, readonly TestFile[]>();

  /** `edited` are the paths of all edits. */
  constructor(sides: Sides, edited: readonly string[]) {
    this.#sides = sides;
    this.#edited = edited;
  }

  rulesOf({ outline, editedProperties = [] }: ProductOutcome): string[] {
    if (!outline) return [];
    const { macroEdits, head } = this.#sides;
    const names = macroEdits.withUsers([...macroEdits.all.map(({ name }) => name), ...editedProperties]);
    const mentionsName = ({ words }: TestFile): boolean =>
      names.size > 0 && [...words].some((word) => names.has(word));
    const helpers = head.tree.layers
      .flatMap(({ root }) => this.#filesIn(pathIn(root, SHARED_DIR)))
      .filter((helper) => this.#edited.includes(helper.file) || mentionsName(helper));

    const verdicts = new Map<string, boolean>();
    const isAffected = (folder: string): boolean => {
      const direct = this.#edited.filter((file) => this.#isEditOfScenarios(file, folder, outline.names));
      const files =
        names.size + helpers.length === 0
          ? []
          : this.#filesIn(`${folder}/tests`).filter(({ text }) => isFor(outline.names, text));
      const used = helpers.filter(({ file }) =>
        files.some(({ text }) => text.includes(posix.basename(file))),
      );
      const macros = macroEdits.all.filter((edit) =>
        files.some(({ words }) => [...words].some((word) => macroEdits.isUsedBy(edit, word))),
      );
      for (const file of [...direct, ...[...used, ...macros].map((each) => each.file)])
        this.effective.add(file);
      return direct.length + used.length > 0 || files.some(mentionsName);
    };
    return outline.rules.flatMap(({ id, folders }) => {
      for (const folder of folders) if (!verdicts.has(folder)) verdicts.set(folder, isAffected(folder));
      return folders.some((folder) => verdicts.get(folder)) ? id : [];
    });
  }

  #isEditOfScenarios(file: string, folder: string, product: ProductNames): boolean {
    if (!file.startsWith(folder)) return false;
    if (file === `${folder}/${HOOK}`) return this.#filesIn(`${folder}/tests`).length > 0;
    const { base, head } = this.#sides;
    const text = textToSearch(head.files, file) || textToSearch(base.files, file);
    return file.startsWith(`${folder}/tests/`) && isFor(product, text);
  }

  #filesIn(dir: string): readonly TestFile[] {
    const { files } = this.#sides.head;
    const found =
      this.#filesByFolder.get(dir) ??
      filesBelow(files, dir).map((file) => {
        const text = textToSearch(files, file);
        return { file, text, words: wordsInTags(text) };
      });
    this.#filesByFolder.set(dir, found);
    return found;
  }
}

/** False only if a header that needs no rendering leaves the product out. */
function isFor(product: ProductNames, text: string): boolean {
  const header = /^# platform = (.*)$/m.exec(text);
  if (!header?.[1]?.trim() || text.slice(0, header.index + header[0].length).includes("{{")) return true;
  return covers(product, header[1].split(","), "whole");
}
