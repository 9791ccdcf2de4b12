/** How PyYAML tells the type of a plain scalar from its spelling. */

const NULL = /|~|null|Null|NULL/;
const BOOLEAN = /yes|Yes|YES|no|No|NO|true|True|TRUE|false|False|FALSE|on|On|ON|off|Off|OFF/;
const INTEGER = /[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)/;
const FLOAT = /(?:[-+]?\d[\d_]*\.|\.\d)[\d_]*(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*/;
const NOT_FINITE = /[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN)/;
const DATE = /\d{4}-\d\d-\d\d/;
const TIME = /\d{4}-\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?/;
const SPECIAL_KEY = /<<|=/;

const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(`^(?:${patterns.map(({ source }) => source).join("|")})$`);

export const SPELLS_NULL = anyOf(NULL);
export const SPELLS_NON_STRING = anyOf(NULL, BOOLEAN, INTEGER, FLOAT, NOT_FINITE, DATE, TIME, SPECIAL_KEY);

/** The number that PyYAML reads, provided that JavaScript holds it exactly and would spell it the same. */
export function exactNumber(text: string): number | undefined {
  if (!/^-?\d+(?:\.\d+(?:e[-+]\d+)?)?$/.test(text)) return undefined;
  const number = Number(text);
  return String(number) === text && (Number.isSafeInteger(number) || text.includes(".")) ? number : undefined;
}
