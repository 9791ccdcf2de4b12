/**
 * The OVAL of a rule differs between products in its definition, which names the product. The tests, objects, states and
 * variables after that are most of the file, and mostly the same. This reads each such tail once for all products.
 */
import { ContentError, startOf } from "../../../base/diagnostics/diagnostic.ts";
import type { OvalEntity, OvalValues } from "../../../model/benchmark.ts";
import type { Expansion } from "../../../tree/read/place.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { TemplateUser } from "../../load/template-instance.ts";
import { readShorthand } from "./shorthand.ts";

const END_OF_HEAD = "</definition>";
/** With this before it, a tail is a file of its own. */
const STAND_IN_HEAD = `<def-group><definition id="x"><criteria><criterion test_ref="x"/></criteria>${END_OF_HEAD}`;

interface TreeTails {
  /** A tree that serves only this product would gain nothing, so its tails are not kept. */
  readonly firstProduct?: string;
  /** Null for a tail with a mistake, whose place depends on the file that has it. */
  readonly byText: Map<string, readonly OvalEntity[] | null>;
}

const tailsOfTrees = new WeakMap<Tree, TreeTails>();

/** Gives and reports the same as `readShorthand`. */
export function readSharedShorthand(reader: Reader, source: Expansion, owner?: TemplateUser): OvalEntity[] {
  const { text } = source;
  const cut = text.lastIndexOf(END_OF_HEAD) + END_OF_HEAD.length;
  // A prefix that is declared in the head would change what the tail means.
  const canSplit = cut >= END_OF_HEAD.length && !text.includes("xmlns");
  const tail = canSplit ? entitiesOfTail(reader, text.slice(cut)) : null;
  const head =
    tail && entitiesOfHead(reader, { ...source, text: `${text.slice(0, cut)}</def-group>` }, owner);
  if (!head) return readShorthand(reader, source, owner);
  if (head.length === 0) return [];
  return [...head, ...tail.map((entity) => moved(entity, cut - STAND_IN_HEAD.length))];
}

/** Null after an error. That includes a cut that is not between two entities, as one within a comment. */
function entitiesOfHead(reader: Reader, head: Expansion, owner?: TemplateUser): OvalEntity[] | null {
  const reported = reader.diagnostics.length;
  try {
    return readShorthand(reader, head, owner);
  } catch (cause) {
    if (!(cause instanceof ContentError)) throw cause;
    reader.diagnostics.length = reported;
    return null;
  }
}

function entitiesOfTail({ scope }: Reader, text: string): readonly OvalEntity[] | null {
  const product = scope.product?.id;
  const tails = tailsOfTrees.get(scope.tree) ?? { firstProduct: product, byText: new Map() };
  tailsOfTrees.set(scope.tree, tails);
  if (product === tails.firstProduct) return null;
  let entities: readonly OvalEntity[] | null | undefined = tails.byText.get(text);
  if (entities === undefined) tails.byText.set(text, (entities = readTail(new Reader(scope), text)));
  return entities;
}

/** Only a definition depends on the product or the rule, so what `reader` reads here is no dependency of the others. */
function readTail(reader: Reader, text: string): OvalEntity[] | null {
  const nowhere = { location: startOf("."), notes: [] };
  const source = { file: ".", text: STAND_IN_HEAD + text, placeOf: () => nowhere };
  const [standIn, ...entities] = reader.attempt(() => readShorthand(reader, source)) ?? [];
  const isClean = reader.diagnostics.length === 0 && !standIn?.faults;
  return isClean && entities.every(({ id, faults }) => !faults && !id.endsWith(":def:1")) ? entities : null;
}

/** The entity as it would be if it stood later in its source, by this many characters. */
function moved(entity: OvalEntity, by: number): OvalEntity {
  const movedValues = (values: OvalValues): OvalValues => {
    if ("offset" in values) return { ...values, offset: values.offset + by };
    if ("concat" in values) return { concat: values.concat.map(movedValues) };
    return "anyOf" in values ? { anyOf: values.anyOf.map(movedValues) } : values;
  };
  const copy = { ...entity, offset: entity.offset + by };
  if (entity.values) copy.values = movedValues(entity.values);
  if (entity.uses) copy.uses = entity.uses.map((use) => ({ ...use, offset: use.offset + by }));
  return copy;
}
