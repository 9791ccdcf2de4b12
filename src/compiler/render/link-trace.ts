import type { RuleJob, RuleRendering } from "./rule.ts";

/**
 * What linking has done with each rule. It works from summaries, and passes the text of rules on unread. Code that
 * does read such text must say so here, or an edit of that text would be missed (see build/redo/).
 */
export class LinkTrace {
  readonly rendered = new Map<string, { readonly job: RuleJob; readonly output: RuleRendering }>();
  /** The rules whose fixes were tried with the options of their variables. */
  readonly fixesChecked = new Set<string>();
  /** The rules of which more than the summary was read. */
  readonly rulesRead = new Set<string>();
  /** The OVAL entities whose XML was read. */
  readonly entitiesRead = new Set<string>();
}
