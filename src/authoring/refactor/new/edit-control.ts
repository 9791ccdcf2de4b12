import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { type Block, blocksAt, endOutsideConditions, unquote } from "../../../syntax/edit/blocks.ts";
import { appendItems, appendLines, removeMember, replaceValue } from "../../../syntax/edit/collections.ts";
import { allMembers, documentOf, membersOf } from "../../../syntax/edit/members.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import { EditRefused, lineEndOf } from "../../../syntax/edit/text.ts";
import type { Draft } from "../draft.ts";
import { editFile } from "../edit-yaml.ts";
import type { FoundControl } from "./find-control.ts";

/** Lists a rule in a control, in the place of the `replaced` rules. It takes over their refinements. */
export function listInControl(
  draft: Draft,
  { name, control, file }: FoundControl,
  id: string,
  replaced: readonly string[],
): void {
  const listed = control.selections.filter((entry) => !entry.includes("="));
  const absent = replaced.find((old) => !listed.includes(old));
  if (absent !== undefined)
    throw new UsageError(`${name} does not list "${absent}"`, [
      listed.length > 0 ? `it lists: ${listed.join(", ")}` : "it lists no rule",
      "--replaces is for the first --control",
    ]);
  if (replaced.length === 0 && listed.includes(id)) return;
  editFile(draft, file, (text) =>
    replaced.length > 0 ? withReplacement(text, control.id, id, replaced) : withRule(text, control.id, id),
  );
}

function controlBlock(text: string, controlId: string): Block {
  const [block, second] = allMembers(text, documentOf(text))
    .filter(({ key }) => key === "controls")
    .flatMap((list) => membersOf(text, list))
    .filter((item) =>
      blocksAt(membersOf(text, item), "id").some(({ value }) => unquote(value) === controlId),
    );
  if (!block) throw new EditRefused(0, `cannot find where the control "${controlId}" is written`);
  if (second) throw new EditRefused(second.start, `the control "${controlId}" is written twice`);
  return block;
}

function withRule(text: string, controlId: string, id: string): string {
  const control = controlBlock(text, controlId);
  const [list, second] = blocksAt(membersOf(text, control), "rules");
  const isConditional = (block: Block): boolean => block.conditions.length > control.conditions.length;
  if (list && (second || isConditional(list)))
    throw new EditRefused(list.start, 'cannot add to "rules": it is repeated, or under a Jinja condition');
  if (!list) return appendLines(text, untilLastPlain(text, control), ["rules:", `    - ${spell(id)}`], 0);
  return appendItems(text, untilLastPlain(text, list), [id], list.indent + 4);
}

/** The block as if it ended with its last member outside any Jinja condition, so that all products see what is added. */
function untilLastPlain(text: string, block: Block): Block {
  const plain = block.children.findLast(({ conditions }) => conditions.length === block.conditions.length);
  if (block.children.length === 0) return block;
  return { ...block, end: plain ? endOutsideConditions(text, plain) : lineEndOf(text, block.valueStart) + 1 };
}

/** An entry keeps its line and its comment, unless an earlier one has become the same. */
function withReplacement(text: string, controlId: string, id: string, replaced: readonly string[]): string {
  const taken = new Set<string>();
  const control = controlBlock(text, controlId);
  const entries = blocksAt(membersOf(text, control), "rules").flatMap((list) => membersOf(text, list));
  const hidden = replaced.find((old) => !entries.some(({ value }) => unquote(value) === old));
  if (hidden !== undefined)
    throw new EditRefused(control.start, `"${hidden}" is not written out in this control`, [
      "put its id in place of the Jinja or the alias that gives it, and try again",
    ]);
  const edits = entries.flatMap((entry) => {
    const written = unquote(entry.value);
    const old = replaced.find((each) => written.replace(/\.\w+=.*/, "") === each);
    if (old === undefined) return [];
    const renamed = id + written.slice(old.length);
    // An entry under a Jinja condition always stays: other products may not see the earlier one.
    const key =
      entry.conditions.length > control.conditions.length ? `${entry.start}` : renamed.replace(/=.*/, "");
    const isRepeat = taken.has(key);
    taken.add(key);
    return [{ entry, value: isRepeat ? undefined : entry.value.replace(written, () => renamed) }];
  });
  return edits.reduceRight(
    (result, { entry, value }) => (value ? replaceValue(result, entry, value) : removeMember(result, entry)),
    text,
  );
}
