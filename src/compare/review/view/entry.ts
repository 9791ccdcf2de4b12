// The outline of a review: what there is to say and in which order, in no format yet. Every string in it is plain text
// that may come from the tree, so a format escapes all of them. Nothing in it is cut: that is the job of abridge.ts.

export interface Outline {
  /** The two sides. */
  readonly title: string;
  readonly headline: string;
  /** None is empty. */
  readonly sections: readonly Section[];
}

export interface Section {
  readonly title: string;
  /** What a reviewer must not miss, and what is only there to be looked up. Others are in between. */
  readonly rank?: "alarm" | "appendix";
  readonly entries: readonly Entry[];
}

export interface Entry {
  /** A word before the heading, such as "break". */
  readonly label?: { readonly text: string; readonly tone: "bad" | "warning" | "good" | "plain" };
  readonly heading: Phrase;
  /** Where it holds. It stays with the heading when the details are cut. */
  readonly scope?: Phrase;
  readonly details: readonly Detail[];
  /** The entries that are folded into this one. */
  readonly members?: readonly Entry[];
  /** The path of the source file whose whole diff this is. */
  readonly file?: string;
  /** For filters. */
  readonly products?: readonly string[];
  readonly profiles?: readonly string[];
  readonly kinds?: readonly string[];
}

/** A line of text, which may be the caption of a block. */
export interface Detail {
  readonly text: Phrase;
  readonly diff?: readonly string[];
  /** True if `diff` only adds or removes a whole field, which the text says well enough. */
  readonly isWhole?: boolean;
  /** Lines to show as they are, such as a diagnostic. */
  readonly verbatim?: readonly string[];
  /** Set if `diff` is part of a source edit. Details with the same value have the same diff. */
  readonly source?: string;
  /** Details of an entry with the same value are of one kind, so the first few can stand for the others. */
  readonly series?: { readonly one: string; readonly many: string };
}

export type Phrase = readonly Span[];
export type Span = string | Code | Names;

export interface Code {
  readonly code: string;
  /** The `file` of an entry to link to. */
  readonly file?: string;
}

/** A list of ids, with commas between them. */
export interface Names {
  readonly names: readonly string[];
  /** How many a short view shows, if not the usual number. */
  readonly shown?: number;
}

export function plainText(phrase: Phrase): string {
  return phrase
    .map((span) => (typeof span === "string" ? span : "code" in span ? span.code : span.names.join(", ")))
    .join("");
}
