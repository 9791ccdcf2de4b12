import { formatLocation, startOf } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import type { OvalEntity } from "../../../model/benchmark.ts";
import { closureOf } from "../../../model/benchmark.ts";
import { ovalName } from "../../../model/ids.ts";
import { errorAt, type Expansion, type Place } from "../../../tree/read/place.ts";
import { Reader } from "../../../tree/reader.ts";
import { placeOfSpot } from "./faults.ts";

/** The entities of one source, with a way to expand it again when a diagnostic needs a line in it. */
export interface OvalPart {
  readonly entities: readonly OvalEntity[];
  source(reader: Reader): Promise<Expansion | undefined>;
}

interface IndexedEntity {
  readonly entity: OvalEntity;
  readonly part: OvalPart;
}

const KIND_NAMES: Readonly<Record<string, string>> = {
  def: "definition",
  tst: "test",
  obj: "object",
  ste: "state",
  var: "variable",
};
const kindOf = (id: string): string => KIND_NAMES[id.slice(-5, -2)] ?? "entity";

/** The entities that may go into one OVAL document. Ids are global: any file may refer to any other's. */
export class OvalIndex {
  /** The ids that came more than once, so that their XML was compared. */
  readonly repeated = new Set<string>();
  readonly #reader: Reader;
  readonly #entries = new Map<string, IndexedEntity>();
  readonly #sources = new Map<OvalPart, Promise<Expansion | undefined>>();

  /** Entities with mistakes that are not kept, as another with the same id and meaning came first. */
  readonly #faultyRepeats: OvalEntity[] = [];

  /** The ids that some entity refers to, and that are not here. */
  #dangling: string[] = [];

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  has(id: string): boolean {
    return this.#entries.has(id);
  }

  get(id: string): OvalEntity | undefined {
    return this.#entries.get(id)?.entity;
  }

  all(): OvalEntity[] {
    return [...this.#entries.values()].map(({ entity }) => entity);
  }

  /** The entities that have mistakes of their own, also those that only repeat another. */
  faulty(): OvalEntity[] {
    return [...this.all().filter(({ faults }) => faults), ...this.#faultyRepeats];
  }

  names(kind: string): string[] {
    return [...this.#entries.keys()].filter((id) => kindOf(id) === kind).map(ovalName);
  }

  /** An id that comes again with the same body is kept once. Of two external variables, the first is kept. */
  async add(parts: Iterable<OvalPart>): Promise<void> {
    const added = [...parts];
    for (const part of added) {
      for (const entity of part.entities) {
        const first = this.#entries.get(entity.id);
        if (first) this.repeated.add(entity.id);
        if (first && entity.faults) this.#faultyRepeats.push(entity);
        if (!first) this.#entries.set(entity.id, { entity, part });
        else if (!agree(first.entity, entity)) {
          const message = `the OVAL ${kindOf(entity.id)} "${ovalName(entity.id)}" is defined twice, with different bodies`;
          const { location, notes } = await this.#place(first);
          const other = [
            `the other is at ${formatLocation(location)}`,
            ...notes.filter((note) => !note.includes("\n")),
          ];
          this.#reader.report(errorAt(await this.#place({ entity, part }), "oval-conflict", message, other));
        }
      }
    }
    this.#dangling = this.#dangling.filter((id) => !this.has(id));
    for (const { entities } of added) {
      for (const { refs } of entities) for (const id of refs) if (!this.has(id)) this.#dangling.push(id);
    }
  }

  closure(roots: Iterable<string>): OvalEntity[] {
    return closureOf(roots, (id) => this.get(id));
  }

  /** The ids that the roots need and that are not here. */
  missing(roots: Iterable<string>): string[] {
    if (this.#dangling.length === 0) return [];
    return this.closure(roots).flatMap(({ refs }) => refs.filter((id) => !this.has(id)));
  }

  async checkReferences(entities: readonly OvalEntity[]): Promise<void> {
    if (this.#dangling.length === 0) return;
    for (const entity of entities) {
      for (const ref of entity.refs.filter((id) => !this.has(id))) {
        const [kind, name] = [kindOf(ref), ovalName(ref)];
        const place = await this.placeOf(entity.id, name);
        this.#reader.report(
          errorAt(place, "oval-reference", `no OVAL ${kind} "${name}"`, didYouMean(name, this.names(kind))),
        );
      }
    }
  }

  /** Where an entity is written; with a name, where it mentions that name. */
  placeOf(id: string, name?: string): Promise<Place> {
    return this.#place(this.#entries.get(id), name);
  }

  /** Where an element of an entity is written, or one of that element's attributes. */
  async placeAt(id: string, offset: number, attribute?: string): Promise<Place> {
    const source = await this.#sourceOf(this.#entries.get(id));
    return source ? placeOfSpot(source, { node: { offset }, attribute }) : this.placeOf(id);
  }

  async #sourceOf(entry: IndexedEntity | undefined): Promise<Expansion | undefined> {
    if (!entry) return undefined;
    // A reader of its own keeps the source's warnings from being reported again.
    const source = this.#sources.get(entry.part) ?? entry.part.source(new Reader(this.#reader.scope));
    this.#sources.set(entry.part, source);
    return source;
  }

  async #place(entry: IndexedEntity | undefined, name?: string): Promise<Place> {
    const source = await this.#sourceOf(entry);
    if (!entry || !source) return { location: startOf("."), notes: [] };
    const { offset } = entry.entity;
    const mention = name
      ? source.text.slice(offset).search(new RegExp(`(?<![\\w.-])${name}(?![\\w.-])`))
      : -1;
    return mention < 0 ? source.placeOf(offset) : source.placeOf(offset + mention, name?.length);
  }
}

function agree(a: OvalEntity, b: OvalEntity): boolean {
  if (a.xml === b.xml || (a.externalType && b.externalType)) return true;
  const body = ({ xml }: OvalEntity): string =>
    xml
      .replace(/<oval-def:metadata>[^]*<\/oval-def:metadata>/, "")
      .replace(/<([^\s>]+) ([^>]*?)(\/?)>/g, (_, name: string, attributes: string, end: string) => {
        const meaningful = attributes
          .match(/\S+="[^"]*"/g)
          ?.filter((pair) => !/^(comment|version)=/.test(pair));
        return `<${name} ${meaningful?.sort().join(" ")}${end}>`;
      });
  return body(a) === body(b);
}
