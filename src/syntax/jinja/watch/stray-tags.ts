/** Finds tags that are not run, as they are inside a string or a comment. */
import type { CheckText, Scope } from "../compile/scope.ts";
import type { TemplateSource } from "../source.ts";

const WHOLE_TAG = /\{\{\{[^]*?\}\}\}|\{\{%[^]*?%\}\}|\{\{#[^]*?#\}\}/g;

/** The complete tags in a text that Jinja will not read. A delimiter on its own is an escape, and is not listed. */
export function wholeTagsIn(text: string): string[] {
  return (text.includes("{{") && text.match(WHOLE_TAG)) || [];
}

/** True if the output has this tag, even after a filter has escaped it or changed its case. */
export function showsTag(output: string, tag: string): boolean {
  const essence = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const unescaped = output.replace(/\\(?=[{}#%])/g, "");
  return wholeTagsIn(unescaped).some((shown) => essence(shown) === essence(tag));
}

/** The check to run when a string literal is evaluated, if it holds a tag. */
export function literalCheck(source: TemplateSource, offset: number, text: string): CheckText | undefined {
  const tags = wholeTagsIn(text);
  if (tags.length === 0) return undefined;
  return ({ run: { watch } }) => {
    for (const tag of tags) {
      // An escape sequence makes the literal's value differ from its spelling.
      const written = source.text.indexOf(tag, offset);
      const isHere = written >= 0 && written < offset + 2 * text.length;
      watch.add({
        kind: "unrendered-tag",
        message: "a tag inside a string is not run, and reaches the output as it is",
        site: watch.site(source, isHere ? written : offset),
        length: isHere ? tag.length : 1,
        notes: ['join the string and the value with "~", as in "a " ~ name'],
        shownBy: (output) => showsTag(output, tag),
      });
    }
  };
}

/** For a comment that runs on over the start of another, as its own end is mistyped. */
export function reportRunawayComment(scope: Scope, source: TemplateSource, offset: number): void {
  const { watch } = scope.run;
  watch.add({
    kind: "unrendered-tag",
    message: 'this comment lacks its "#}}", and so hides everything up to the end of the next comment',
    site: watch.site(source, offset),
    length: 3,
    notes: [],
  });
}
