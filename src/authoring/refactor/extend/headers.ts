import { locationIn } from "../../../base/diagnostics/diagnostic.ts";
import type { Product } from "../../../model/content.ts";
import { hasTags } from "../../../syntax/jinja/tags.ts";
import { writeInline } from "../../../syntax/xml/write.ts";
import type { Draft } from "../draft.ts";

/** A list of platform names in a file, and how to add one at its end. */
interface PlatformHeader {
  readonly offset: number;
  readonly names: string;
  /** True if Jinja writes some of the names. */
  readonly isComputed: boolean;
  readonly end: number;
  readonly addition: (name: string) => string;
}

const matches = (
  text: string,
  pattern: RegExp,
  addition: (name: string, names: string) => string,
): PlatformHeader[] =>
  [...text.matchAll(pattern)].map(({ 0: names, index }) => ({
    offset: index,
    names,
    isComputed: hasTags(names),
    end: index + names.length,
    addition: (name) => addition(name, names),
  }));

export function headersIn(path: string, text: string): PlatformHeader[] {
  if (!path.endsWith(".xml")) {
    return matches(
      text,
      /(?<=^#+[ \t]*platform[ \t]*=[ \t]*)\S(?:.*\S)?/gm,
      (name, names) => `,${names.includes(", ") ? " " : ""}${name}`,
    );
  }
  return [
    ...matches(text, /(?<=<affected\b[^>]*[^/>]>|<affected>)[^]*?(?=\s*<\/affected>)/g, (name, names) => {
      const margin = /\n[ \t]*/.exec(names)?.[0] ?? "";
      return `${margin}<platform>${writeInline(name).xml}</platform>`;
    }),
    ...matches(
      text,
      /(?<=(?:affected_platforms\s*=|oval_metadata\(\s*"[^"]*"\s*,)\s*\[)[^\]]*["'](?=[\s,]*\])/g,
      (name) => `, ${JSON.stringify(writeInline(name).xml)}`,
    ),
  ];
}

export function covers({ names }: PlatformHeader, { platformNames, multiPlatforms }: Product): boolean {
  const listed = names.split(/[,<>"']/).map((name) => name.trim());
  return listed.some(
    (name) => platformNames.includes(name) || multiPlatforms.some((multi) => name.includes(multi)),
  );
}

/** Adds a product to those platform headers of a file that cover its model. Without a model it only leaves notes. */
export function widenHeaders(draft: Draft, path: string, product: Product, model?: Product): boolean {
  const text = draft.text(path);
  const narrow = headersIn(path, text).filter((header) => !covers(header, product));
  let widened = false;
  for (const header of narrow.sort((a, b) => b.offset - a.offset)) {
    if (header.isComputed) {
      const { line } = locationIn(path, text, header.offset);
      draft.note(`${path}:${line}: Jinja makes this platform header; check that it covers ${product.id}.`);
    } else if (model && covers(header, model)) {
      if (/[,=]/.test(product.fullName) || hasTags(product.fullName))
        draft.refuse(path, header.offset, `a platform header cannot hold the name "${product.fullName}"`);
      draft.replace(path, header.end, header.end, header.addition(product.fullName));
      widened = true;
    }
  }
  return widened;
}
