// A placeholder that the build does not recognise stays in the fix as text, and the fix then uses it as the value.
import { distance } from "fastest-levenshtein";
import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { FIX_LANGUAGE, FIX_LANGUAGES, placeholderPattern } from "../../../model/languages.ts";
import { regionsOf } from "../../../syntax/shell/regions.ts";
import { errorAt, type Expansion } from "../../../tree/read/place.ts";

/** How a kind of text gets the value of a variable. */
export interface PlaceholderRules {
  /** The kind of text, such as "a bash fix". */
  readonly what: string;
  /** The word of its placeholder, if it has one. */
  readonly word?: string;
  /** What to do instead, if it has none. */
  readonly advice?: string;
  readonly isShell?: boolean;
}

const VARIABLE_TASK = "xccdf-var";
const ANSIBLE_WORD = FIX_LANGUAGE.ansible.placeholder;
const REAL_WORDS = [
  ...new Set(FIX_LANGUAGES.flatMap((name) => FIX_LANGUAGE[name].placeholder ?? [])),
  VARIABLE_TASK,
];
/** These include the words that an author would guess for a language that has no placeholder. */
const WORDS = [
  ...REAL_WORDS,
  ...[...FIX_LANGUAGES, "shell", "sce", "xccdf"].map((name) => `${name}-populate`),
];
const MAX_MISSPELLING = 2;

/** Any word and a name, in brackets. */
const WITH_NAME = /\([ \t]*([a-z]+[-_ ]?[a-z]+)[ \t]+[\w.-]+[ \t]*\)/gi;
/** A known word, whatever follows it, or one that has lost its opening bracket. */
const EXACT_WORD = new RegExp(
  String.raw`\([ \t]*(${WORDS.join("|")})[^()\n'"]*\)?|(?<![\w-])(${REAL_WORDS.join("|")})[ \t]+[\w.-]+\)`,
  "gi",
);
/** A quick test that nearly every fix without a placeholder fails. A misspelt one keeps one of these pieces. */
const MAY_HAVE_ONE = /pop|pul|[ou]p?late|xcc|cdf|f[-_]var/i;

/** An error for each placeholder that is misspelt, malformed, or of another language. Comments may hold anything. */
export function placeholderErrors(source: Expansion, rules: PlaceholderRules): Diagnostic[] {
  const { text } = source;
  if (!MAY_HAVE_ONE.test(text)) return [];
  const valid = new Set(validOffsets(text, rules));
  const suspects = new Map<number, { written: string; word: string }>();
  for (const match of [...text.matchAll(WITH_NAME), ...text.matchAll(EXACT_WORD)]) {
    const word = match[1] ?? match[2] ?? "";
    if (!valid.has(match.index) && looksLikePlaceholder(word.toLowerCase()))
      suspects.set(match.index, { written: match[0], word });
  }
  return [...suspects]
    .filter(([offset]) => !isInComment(text, offset, rules))
    .map(([offset, { written, word }]) =>
      errorAt(
        source.placeOf(offset, written.length),
        "placeholder",
        messageFor(written, word, rules),
        adviceFor(rules),
      ),
    );
}

function looksLikePlaceholder(word: string): boolean {
  return WORDS.includes(word) || REAL_WORDS.some((real) => distance(real, word) <= MAX_MISSPELLING);
}

function validOffsets(text: string, { word }: PlaceholderRules): number[] {
  if (!word) return [];
  const offsets = [...text.matchAll(placeholderPattern(word))].map(({ index }) => index);
  if (word !== ANSIBLE_WORD) return offsets;
  // Only an item of the outermost list becomes a task that sets the variable.
  const indent = /^( *)-\s/m.exec(text)?.[1];
  const item = indent === undefined ? String.raw`[[,]\s*` : String.raw`^${indent}-\s+`;
  const tasks = text.matchAll(new RegExp(String.raw`(${item}["']?)\(${VARIABLE_TASK}\s+[^\s)]+\)`, "gm"));
  return [...offsets, ...[...tasks].map((match) => match.index + (match[1]?.length ?? 0))];
}

function isInComment(text: string, offset: number, { isShell }: PlaceholderRules): boolean {
  if (!isShell) return /(^|\s)#/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset));
  return regionsOf(text).some(({ kind, start, end }) => kind === "comment" && start < offset && offset < end);
}

function messageFor(written: string, word: string, rules: PlaceholderRules): string {
  const isOwn = word === rules.word || (word === VARIABLE_TASK && rules.word === ANSIBLE_WORD);
  const reason = isOwn
    ? "is malformed or misplaced"
    : REAL_WORDS.includes(word) || !rules.word
      ? `is no placeholder in ${rules.what}`
      : "is misspelt";
  return `"${written.trim()}" ${reason}, and would stay as text`;
}

function adviceFor({ word, advice }: PlaceholderRules): string[] {
  if (!word) return advice ? [advice] : [];
  const task = word === ANSIBLE_WORD ? `, or "- (${VARIABLE_TASK} NAME)" as a task outside any block` : "";
  return [`write "(${word} NAME)"${task}`];
}

/** The text with a plain word of the same length for each placeholder, so that it can be parsed. */
export function withoutPlaceholders(source: Expansion, word: string | undefined): Expansion {
  if (!word || !source.text.includes(word)) return source;
  return {
    ...source,
    text: source.text.replace(placeholderPattern(word), ({ length }) => "x".repeat(length)),
  };
}
