import type { Cursor } from "./cursor.ts";
import { CORE_TAG } from "./syntax-tree.ts";

const URI = String.raw`[-\w;/?:@&=+$.%!~*'()]`;
const FULL_URI = String.raw`[-\w;/?:@&=+$.%!~*'(),[\]]`;
const HANDLE = String.raw`!(?:[-\w]*!)?`;
const REST_OF_LINE = String.raw`[ \t]*(?:#.*)?(?=\n|$)`;

const TAG = new RegExp(`!<(${FULL_URI}+)>|(${HANDLE})(${URI}*)`, "y");
const YAML_DIRECTIVE = new RegExp(String.raw`%YAML[ \t]+0*1\.0*[12]${REST_OF_LINE}`, "y");
const TAG_DIRECTIVE = new RegExp(
  String.raw`%TAG[ \t]+(${HANDLE})[ \t]+(${FULL_URI}+)(?!#)${REST_OF_LINE}`,
  "y",
);

/** Tag handles, such as `!e!`, and the prefixes they stand for. */
export type TagHandles = ReadonlyMap<string, string>;

/** Reads the `%` lines that may precede `---`. */
export function readDirectives(cursor: Cursor): TagHandles {
  const handles = new Map<string, string>();
  let versioned = false;
  while (cursor.char === "%" && cursor.column === 0) {
    const [directive, handle, prefix = ""] =
      cursor.match(YAML_DIRECTIVE) ??
      cursor.match(TAG_DIRECTIVE) ??
      cursor.fail('expected "%YAML 1.1", "%YAML 1.2" or "%TAG !handle! prefix"');
    if (handle === undefined ? versioned : handles.has(handle)) cursor.fail("this directive is repeated");
    if (handle === undefined) versioned = true;
    else handles.set(handle, decode(cursor, prefix));
    cursor.advance(cursor.offset + directive.length);
  }
  if ((versioned || handles.size > 0) && !cursor.atMarker("---"))
    cursor.fail('expected "---" after a directive');
  return handles;
}

/** Reads a tag and returns its full name. */
export function readTag(cursor: Cursor, handles: TagHandles): string {
  const [written = "", full, handle = "", suffix = ""] = cursor.match(TAG) ?? [];
  const end = cursor.offset + written.length;
  const separated = cursor.isSeparator(end) || (cursor.inFlow && cursor.text[end] === ",");
  if (!separated || (handle.length > 1 && suffix === "")) {
    cursor.fail('"!" starts a tag, and this is not a valid one: if it is text, quote it');
  }

  let tag = written;
  if (full !== undefined) tag = decode(cursor, full);
  else if (written !== "!") {
    const prefix = handles.get(handle) ?? { "!": "!", "!!": CORE_TAG }[handle];
    if (prefix === undefined) cursor.fail(`no %TAG directive defines "${handle}"`);
    tag = prefix + decode(cursor, suffix);
  }
  cursor.advance(end);
  return tag;
}

/** How to write a tag in a document that has no directives. */
export function spellTag(tag: string): string {
  const short = tag.startsWith(CORE_TAG) ? `!!${tag.slice(CORE_TAG.length)}` : tag;
  const exact = /^![-\w./]*$/.test(tag) || (short !== tag && /^!![-\w./:]+$/.test(short));
  return exact ? short : `!<${encodeURI(tag).replaceAll("#", "%23")}>`;
}

function decode(cursor: Cursor, uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return cursor.fail(`"${uri}" has an invalid % escape`);
  }
}
