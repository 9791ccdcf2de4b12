import type { DocumentElement } from "../../../syntax/xml/document.ts";
import { childrenOf, descendantsOf, shortName } from "../../stream/document.ts";
import type { ParsedStream } from "../../stream/read.ts";

/** One thing that a program sees in a stream. */
export interface Observation {
  /** Which sort of thing it is, such as "Rule description". Differences in one part are folded into one. */
  readonly part: string;
  /** Whose part it is. It is compared only if the other stream has the same part of the same subject. */
  readonly subject: string;
  readonly seen: string;
  /** Where this differs too, the difference is one of meaning, and is not reported a second time. */
  readonly meaning?: string;
}

export interface FormCheck {
  readonly id: string;
  /** The program that depends on it. */
  readonly reader: string;
  /** Why the reader cares. */
  readonly purpose: string;
  observe(stream: ParsedStream): Observation[];
}

export type EntityKind = "Profile" | "Rule" | "Value";

/** The benchmark's entities of a kind, each with its short name. */
export function entitiesOf({ benchmark }: ParsedStream, kind: EntityKind): [string, DocumentElement][] {
  return descendantsOf(benchmark, kind).map((entity) => [shortName(entity.attributes.id ?? ""), entity]);
}

/** That attribute of each child of that name. */
export function attributeOfEach(parent: DocumentElement, child: string, attribute: string): string[] {
  return childrenOf(parent, child).map(({ attributes }) => attributes[attribute] ?? "");
}

export function withoutSpace(text: string): string {
  return text.replace(/\s+/g, "");
}
