import { printable } from "../diagnostics/format.ts";

/** Escapes Markdown. An underscore within a word starts no emphasis, so ids are left readable. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*[\]<>&~|$]|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[#+=-]/gu, "\\$&")
    .replace(/^(\d+)([.)] )/, "$1\\$2");
}

/** What GitHub acts on even when it is escaped: mentions, addresses, references to issues, and emoji. */
const ACTIVE = /@|:\/\/|www\.|#\d|GH-\d|:[\w+-]+:/i;

/** Text for a comment, where it must not notify anyone or link anywhere. A word that would is set as code. */
export function inertMarkdown(text: string): string {
  return printable(text)
    .replace(/\s+/g, " ")
    .replace(/^(\d+)([.)])(?= |$)|\S+/g, (word, number?: string, mark?: string) => {
      if (number !== undefined) return `${number}\\${mark}`;
      return ACTIVE.test(word) ? codeSpan(word) : escapeMarkdown(word);
    });
}

export function codeSpan(text: string): string {
  const content = printable(text).replace(/\s+/g, " ") || " ";
  const ticks = backticksFor(content, 1);
  return ticks.length > 1 ? `${ticks} ${content} ${ticks}` : `${ticks}${content}${ticks}`;
}

/** A fenced block that no line of it can end. */
export function codeBlock(lines: readonly string[], language: string): string {
  const content = printable(lines.join("\n")).replace(/[\u2028\u2029]/g, " ");
  const fence = backticksFor(content, 3);
  return `${fence}${language}\n${content}\n${fence}`;
}

function backticksFor(content: string, least: number): string {
  const runs: string[] = content.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((most, run) => Math.max(most, run.length + 1), least));
}
