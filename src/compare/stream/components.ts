import type { DocumentElement } from "../../syntax/xml/document.ts";
import { XmlError } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { attributesOf, childrenOf, descendantsOf } from "./document.ts";

/** A document inside the stream, such as its OVAL. */
export class StreamComponent {
  readonly root: DocumentElement;
  /** The elements around the root, which may declare its prefixes. */
  readonly outer: readonly DocumentElement[];
  #index?: Map<string, DocumentElement>;

  constructor(root: DocumentElement, outer: readonly DocumentElement[]) {
    this.root = root;
    this.outer = outer;
  }

  /** In both OVAL and OCIL, the elements with ids are the root's grandchildren. */
  find(id: string | undefined): DocumentElement | undefined {
    this.#index ??= new Map(
      childrenOf(this.root)
        .flatMap((section) => childrenOf(section))
        .map((item) => [item.attributes.id ?? "", item]),
    );
    return id ? this.#index.get(id.trim()) : undefined;
  }
}

export interface StreamParts {
  readonly benchmark: DocumentElement;
  /** By the `href` that checks use. */
  readonly files: ReadonlyMap<string, StreamComponent>;
  /** The check of each CPE name that a dictionary defines. */
  readonly dictionary: ReadonlyMap<string, DocumentElement>;
}

export function componentsOf(root: DocumentElement): StreamParts {
  if (localName(root) === "Benchmark") return { benchmark: root, files: new Map(), dictionary: new Map() };
  if (localName(root) !== "data-stream-collection")
    throw new XmlError(`expected a data stream or an XCCDF benchmark, found <${root.name}>`, root.offset);

  const components = new Map<string, StreamComponent>();
  for (const holder of [...childrenOf(root, "component"), ...childrenOf(root, "extended-component")]) {
    const [content] = childrenOf(holder);
    if (content)
      components.set(`#${holder.attributes.id ?? ""}`, new StreamComponent(content, [root, holder]));
  }
  const references = childrenOf(root, "data-stream").flatMap((stream) =>
    descendantsOf(stream, "component-ref"),
  );
  const targets = new Map(
    references.map((reference) => [
      `#${reference.attributes.id ?? ""}`,
      components.get(new Map(attributesOf(reference)).get("href") ?? ""),
    ]),
  );
  const files = new Map<string, StreamComponent>();
  for (const { attributes } of references.flatMap((reference) => descendantsOf(reference, "uri"))) {
    const target = targets.get(attributes.uri ?? "");
    if (target && attributes.name && !files.has(attributes.name)) files.set(attributes.name, target);
  }

  const roots = (name: string): DocumentElement[] =>
    [...components.values()].map((component) => component.root).filter((found) => localName(found) === name);
  const [benchmark, another] = roots("Benchmark");
  if (!benchmark) throw new XmlError("this data stream holds no XCCDF benchmark", root.offset);
  // If only one were read, a comparison would silently ignore the other.
  if (another)
    throw new XmlError('this is a second benchmark; take one out with "oscap ds sds-split"', another.offset);
  const dictionary = new Map(
    roots("cpe-list")
      .flatMap((list) => childrenOf(list, "cpe-item"))
      .flatMap((item) =>
        childrenOf(item, "check").map((check) => [item.attributes.name ?? "", check] as const),
      ),
  );
  return { benchmark, files, dictionary };
}
