/** Reads which derivatives a product has: from the key `derivatives` of its product.yml, or else from its CMake file. */
import { posix } from "node:path";
import { isFields, isList } from "../../../base/data.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { within, type CpeItem, type Derivative, type Notice, type Origin } from "../../../model/content.ts";
import { derivativesSchema } from "../../../model/schema/tree.ts";
import {
  DERIVATIVE_CALL,
  nameOfDerivative,
  noticeOfFamily,
  VENDOR_REFERENCES,
} from "../../../model/upstream/derivatives.ts";
import { cmakeCalls, type CmakeCall } from "../../../tree/cmake.ts";
import { allProducts, type IndexedProduct } from "../../../tree/index.ts";
import { originOf, placeOf, validate } from "../../../tree/read/document.ts";
import { errorAt, verbatim, type Place } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";
import { defineUnit } from "../../cache/session.ts";
import { listedCpes } from "../../load/cpe-items.ts";
import { ProseReader } from "../../load/prose.ts";
import type { Resolution } from "../../resolve/product.ts";

type ProductFile = IndexedProduct["parts"][number];

/** A derivative that CMake declares. Its id is also that of its CPE item. */
interface FromCmake {
  readonly id: string;
  readonly call: CmakeCall;
  readonly notice?: Notice;
}

export async function derivativesOf({ session, sources, cpeItems }: Resolution): Promise<Derivative[]> {
  const declared = (await session.run(derivativesUnit, sources.product.id)) ?? [];
  return declared.flatMap((derivative) =>
    "call" in derivative ? (withCpeItem(session, derivative, cpeItems) ?? []) : derivative,
  );
}

const derivativesUnit = defineUnit(
  "derivatives",
  async (reader, productId: string): Promise<(Derivative | FromCmake)[]> => {
    const product = allProducts(reader).find(({ id }) => id === productId);
    if (!product) return [];
    const { file, calls } = declarationOf(reader, product);
    if (file) return fromProductFile(reader, productId, file);
    return Promise.all(calls.map((call) => fromCmake(reader, productId, call)));
  },
);

/** The highest layer that has the key decides. A product does not inherit the derivatives of one that it extends. */
function declarationOf(
  reader: Reader,
  { id, parts }: IndexedProduct,
): { file?: ProductFile; calls: CmakeCall[] } {
  const own = parts.filter((part) => part.id === id);
  const file = own.findLast(({ data }) => data.derivatives !== undefined);
  if (file) return { file, calls: [] };
  const calls = own.flatMap(({ origin }) => cmakeCalls(reader, posix.dirname(origin.file)));
  return { calls: calls.filter(({ name }) => name === DERIVATIVE_CALL) };
}

function fromProductFile(reader: Reader, productId: string, { origin, data }: ProductFile): Derivative[] {
  const list = within(origin, "derivatives");
  return validate(reader, list, data.derivatives ?? [], derivativesSchema).map((source, index) => {
    const entry = within(list, index);
    checkIdIsFree(reader, productId, source.id, () => placeOf(reader, within(entry, "id")));
    return {
      id: source.id,
      fullName: source.full_name,
      cpes: listedCpes(within(entry, "cpes"), source.cpes),
      notice: readNotice(reader, entry, "derivative", source.notice),
      droppedReferences: source.drop_references,
    };
  });
}

async function fromCmake(reader: Reader, productId: string, call: CmakeCall): Promise<FromCmake> {
  const [, family = "", id = ""] = call.args;
  checkIdIsFree(reader, productId, id, () => placeOfCall(reader, call));
  const file = reader.layers.findLast(({ constants }) => constants)?.constants;
  if (!file) return { id, call };
  const { result } = await reader.askPython({ action: "constants", file });
  const names = noticeOfFamily(family);
  const text = isFields(result) ? result[names.constant] : undefined;
  const notice = readNotice(reader, originOf(file), names.id, typeof text === "string" ? text : undefined);
  return { id, call, notice };
}

function readNotice(reader: Reader, holder: Origin, id: string, text?: string): Notice | undefined {
  if (text === undefined) return undefined;
  return { id, text: new ProseReader(reader, holder).markupWithoutValues(text, "notice") };
}

function withCpeItem(
  reader: Reader,
  { id, call, notice }: FromCmake,
  cpeItems: ReadonlyMap<string, CpeItem>,
): Derivative | undefined {
  const item = cpeItems.get(id);
  if (item) {
    const fullName = nameOfDerivative(item.title, reader.product("id"));
    return { id, fullName, cpes: [item], notice, droppedReferences: VENDOR_REFERENCES };
  }
  const message = `no CPE item "${id}" says which systems the derivative is for`;
  reader.report(
    errorAt(placeOfCall(reader, call), "unknown-platform", message, didYouMean(id, cpeItems.keys())),
  );
  return undefined;
}

/** The id names files in a folder that all products share. */
function checkIdIsFree(reader: Reader, productId: string, id: string, where: () => Place): void {
  const holders = allProducts(reader).flatMap((product) => [
    ...(product.id === id ? ["a product"] : []),
    ...declaredIds(reader, product)
      .filter((other) => other === id)
      .map(() => `a derivative of "${product.id}"`),
  ]);
  holders.splice(holders.indexOf(`a derivative of "${productId}"`), 1);
  if (holders.length > 0)
    reader.report(errorAt(where(), "duplicate-id", `"${id}" is also the id of ${holders[0]}`));
}

function declaredIds(reader: Reader, product: IndexedProduct): string[] {
  const { file, calls } = declarationOf(reader, product);
  const entries = file?.data.derivatives;
  if (isList(entries)) return entries.filter(isFields).map(({ id }) => String(id));
  return calls.map(({ args }) => args[2] ?? "");
}

function placeOfCall(reader: Reader, { file, offset }: CmakeCall): Place {
  return verbatim(reader, file).placeOf(offset);
}
