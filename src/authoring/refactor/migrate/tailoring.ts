import type { Tailoring, TailoringStatement } from "../../../compare/stream/model.ts";
import { shortId, xccdfId } from "../../../model/ids.ts";
import { migrateEntries } from "../../../model/migrations/entries.ts";
import type { Renames } from "../../../model/migrations/names.ts";
import { splice } from "../../../syntax/edit/text.ts";

const kindOf = ({ kind }: TailoringStatement): "rule" | "value" =>
  kind.endsWith("-value") ? "value" : "rule";

/** The text of a tailoring with today's ids and selectors. Everything else stays as it was written. */
export function rewriteTailoring(
  { text, profiles }: Tailoring,
  renames: Renames,
  idNamespace: string,
): string {
  const edits = profiles.flatMap(({ statements }) => {
    const ours = statements.filter((each) =>
      each.idref.value.startsWith(xccdfId({ idNamespace }, kindOf(each), "")),
    );
    const entries = migrateEntries(renames, ours.map(asEntry));
    return ours.map((statement, index) => ({ statement, entry: entries[index] }));
  });
  return edits.reduceRight((result, { statement, entry }) => {
    const { start, end } = statement;
    const lead = spaceBefore(text, start);
    if (entry?.losesTo !== undefined) return splice(result, start - lead.length, end, "");
    if (!entry?.steps.length) return result;
    // OpenSCAP 1.3.7 can skip a statement that follows a select with no white space between them.
    const gap = lead || " ";
    return splice(
      result,
      start,
      end,
      entry.texts.map((heir) => respelt(text, statement, heir, idNamespace)).join(gap),
    );
  }, text);
}

/** The line break and indentation before a statement. */
export function spaceBefore(text: string, start: number): string {
  return /(\r?\n)?[ \t]*$/.exec(text.slice(Math.max(0, start - 200), start))?.[0] ?? "";
}

/** The statement as an entry of a profile, which has the same rules for old names. */
function asEntry(statement: TailoringStatement): string {
  const id = shortId(kindOf(statement), statement.idref.value);
  if (statement.kind === "select") return id;
  if (statement.kind !== "refine-rule") return `${id}=${statement.selector?.value ?? ""}`;
  const refined = Object.keys(statement.attributes).filter((name) => name !== "idref");
  return `${id}.${refined.sort().join("_").replace(/\W/g, "_") || "none"}=`;
}

function respelt(text: string, statement: TailoringStatement, entry: string, idNamespace: string): string {
  const { kind, start, end, idref, selector } = statement;
  const [name = "", choice = ""] = entry.split(/=(.*)/);
  const id = kind === "refine-rule" ? name.slice(0, name.lastIndexOf(".")) : name;
  const changes = [{ ...idref, value: xccdfId({ idNamespace }, kindOf(statement), id) }];
  if (kind === "refine-value" && selector && selector.value !== choice)
    changes.push({ ...selector, value: choice.replace(/[&<"']/g, (char) => `&#${char.charCodeAt(0)};`) });
  return changes
    .sort((a, b) => b.start - a.start)
    .reduce(
      (element, to) => splice(element, to.start - start, to.end - start, to.value),
      text.slice(start, end),
    );
}
