/**
 * After an edit within rules, only those rules are done again.
 *
 * A build of the data stream alone keeps a map of it: where each rule's pieces are (emit/pieces.ts), what linking
 * gave the rule, and a summary of what linking took from it (summary.ts). If the only files that changed belong to
 * single rules, these are loaded and rendered by the same units as ever. If their summaries are as before, resolving
 * and linking would come out as before too. The new stream is then the last one's pieces, with theirs made anew.
 *
 * In any other case, and at any mistake, the product is built in full. These invariants keep the two ways equal:
 *
 * 1. A file belongs to a rule only if nothing else has read it: no other unit, and no search for a diagnostic's line.
 *    To skim it does not count, as long as a new skim finds the same.
 * 2. Linking reads nothing of a rule beyond its summary, unless it says so in the `LinkTrace`.
 * 3. A rule's text is in no part of the stream but its pieces.
 * 4. A map counts only for the build and the very file that it was made with.
 */
import { deserialize, serialize } from "node:v8";
import type { BuiltRule } from "../../../model/benchmark.ts";
import type { Product } from "../../../model/content.ts";
import type { RuleFile } from "../../../tree/index/outline.ts";
import type { HookResults } from "../../../tree/reader.ts";
import type { WrittenFile } from "../../cache/manifest.ts";
import { readSealed, sealedReader, writeSealed } from "../../cache/sealed.ts";
import type { RuleJob } from "../../render/rule.ts";

export interface StreamMap {
  readonly product: Product;
  readonly allProducts: readonly Pick<Product, "id" | "fullName" | "multiPlatforms">[];
  /** For each read of a file that belongs to one rule, that rule's index in `rules`. */
  readonly owners: ReadonlyMap<string, number>;
  /** The reads of the files that the search for unread files has passed over, and that at most their owner has read. */
  readonly skimmed: ReadonlySet<string>;
  /** Each is a `MappedRule` as text, and is decoded only if the rule is edited. */
  readonly rules: readonly string[];
  /** For each piece, by its number: its first byte, the byte after its last, and its indentation. */
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly indents: Uint16Array;
  /** The numbers of the pieces that are times. */
  readonly times: readonly { readonly label: "date" | "clock"; readonly piece: number }[];
}

type Places = Pick<StreamMap, "starts" | "ends">;

export interface MappedRule {
  readonly file: RuleFile;
  /** What `glanceUnit` gave, as JSON, if the rule is not one that the profiles name. */
  readonly glanced?: string;
  /** Absent if it stayed a stub. */
  readonly loaded?: LoadedRule;
}

export interface LoadedRule {
  readonly summary: string;
  readonly entitiesRead: readonly string[];
  /** Absent if nothing needs its checks or fixes. */
  readonly job?: RuleJob;
  readonly hookResults?: HookResults;
  /** The options of each variable that its fixes read. None of them harms a fix. */
  readonly pastedValues: Readonly<Record<string, readonly string[]>>;
  /** What resolving and linking have added to the rule, or replaced in it. Absent if it is not in the stream. */
  readonly linked?: Partial<BuiltRule>;
  /** For each label that `labelsOf` gives, the piece's number, or -1 if the stream has no such piece of this rule's. */
  readonly pieces: readonly number[];
}

const readFirstMap = sealedReader((body) => deserialize(body) as StreamMap);

/** `manifestId` is that of the full build which made the map. */
export function writeStreamMap(dir: string, manifestId: string, stream: WrittenFile, map: StreamMap): void {
  writeSealed(`${dir}/map`, manifestId, serialize(map));
  writePlaces(dir, manifestId, stream, map);
}

/** Only the places of the pieces change from one edit to the next, so they have a file of their own. */
export function writePlaces(
  dir: string,
  manifestId: string,
  { stamp }: WrittenFile,
  { starts, ends }: Places,
): void {
  writeSealed(`${dir}/places`, `${manifestId} ${stamp}`, serialize({ starts, ends }));
}

export function readStreamMap(
  dir: string,
  manifestId: string,
  { stamp }: WrittenFile,
): StreamMap | undefined {
  const places = readSealed(`${dir}/places`, `${manifestId} ${stamp}`);
  const map = places && readFirstMap(`${dir}/map`, manifestId)?.value;
  return map && { ...map, ...(deserialize(places) as Places) };
}
