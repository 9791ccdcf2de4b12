/**
 * XML as plain data. `write.ts` turns these nodes into text, and does all the escaping. `fragment.ts` reads the XML
 * that authors write inside a tree, and `document.ts` reads whole files such as data streams.
 */

export type Attributes = Readonly<Record<string, string | undefined>>;

interface Labelled {
  /** With this, `writeBytes` tells where the node's bytes are. */
  readonly label?: string;
}

export interface XmlElement extends Labelled {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: readonly XmlNode[];
}

/** XML that the writer has already escaped. It is plain data, so that it can be cached. */
export interface Markup extends Labelled {
  readonly xml: string;
}

/**
 * Elements with the same name and attributes, one for each text. It saves making a node for each of the hundred
 * thousand references in a data stream.
 */
export interface Series {
  readonly name: string;
  readonly attributes: Attributes;
  readonly texts: readonly [string, ...string[]];
}

export type XmlNode = XmlElement | Markup | Series | string;

type XmlContent = XmlNode | undefined | readonly (XmlNode | undefined)[];

/** Attributes and children that are undefined are left out. */
export function element(
  name: string,
  attributes: Attributes = {},
  ...content: readonly XmlContent[]
): XmlElement {
  const children: XmlNode[] = [];
  for (const part of content) {
    if (isMany(part)) {
      for (const child of part) if (child !== undefined) children.push(child);
    } else if (part !== undefined) children.push(part);
  }
  return { name, attributes, children };
}

function isMany(content: XmlContent): content is readonly (XmlNode | undefined)[] {
  return Array.isArray(content);
}

export function localName({ name }: XmlElement): string {
  return name.slice(name.indexOf(":") + 1);
}

/** Like `element`, for names in the namespace that has this prefix. */
export function elementsWithPrefix(prefix: string): typeof element {
  return (name, ...rest) => element(`${prefix}:${name}`, ...rest);
}
