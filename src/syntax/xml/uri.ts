// RFC 3986's grammar of a URI reference.
const character = (more: string): string => String.raw`(?:[\w.~!$&()*+,;=${more}-]|%[\da-fA-F]{2})`;
const AUTHORITY = String.raw`//(?:${character(":")}*@)?(?:\[[^\]]*\]|${character("")}*)(?::\d+)?`;
const SEGMENTS = `(?:/${character(":@")}*)*`;
const WITH_SCHEME = `[A-Za-z][A-Za-z\\d+.-]*:(?:${AUTHORITY}|(?!//)${character(":@")}*)`;
const RELATIVE = `${AUTHORITY}|(?!//)${character("@")}*`;
const URI_REFERENCE = new RegExp(
  `^(?:${WITH_SCHEME}|${RELATIVE})${SEGMENTS}(?:\\?${character(":@/?")}*)?(?:#${character(":@/?[\\]")}*)?$`,
);

/** Whether a validator takes the text as an `xsd:anyURI`. It forgives spaces and the other characters that it can escape. */
export function isAnyUri(text: string): boolean {
  return URI_REFERENCE.test(text.trim().replace(/[^!-~]|[<>"{}|\\^`']/g, "_"));
}
