import { type Data, entriesOf, isMapping } from "../../../base/data.ts";
import type { Location } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { type Origin, within } from "../../../model/content.ts";
import { describeName } from "../../../model/migrations/describe.ts";
import { renamesTo } from "../../../model/migrations/formerly.ts";
import { childAt, type KeyKind, type Migration } from "../../../model/migrations/migration.ts";
import { Renames } from "../../../model/migrations/names.ts";
import { migrateValue } from "../../../model/migrations/values.ts";
import { blocksAt, blocksOf } from "../../../syntax/edit/blocks.ts";
import { allVariables, formerIdsOf, propertyFiles, templateFiles } from "../../../tree/index.ts";
import { filesOf } from "../../../tree/layers.ts";
import { type DeclaredMigration, readMigrations } from "../../../tree/migrations/declared.ts";
import { originOf, placeOf, readData } from "../../../tree/read/document.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Remark, TreeLintCheck } from "../check.ts";

export const oldDefault: TreeLintCheck = {
  id: "old-default",
  purpose:
    "A default is in a form that a migration replaces. The old form wins, so it would beat the new one.",
  run({ tree, products }) {
    // The build reports the mistakes in these files.
    const reader = new Reader({ tree });
    const migrations = readMigrations(reader);
    if (migrations.length === 0) return [];
    const read = (origin: Origin, key: string): Data =>
      childAt(
        reader.attempt(() => readData(reader, origin)),
        key,
      ) ?? null;
    const oldFormsIn = (kind: KeyKind, origin: Origin, data: Data, among = migrations): Remark[] =>
      migrateValue(among, kind, data).uses.map(({ migration, path, from, to }) => ({
        message: `the default of ${describeName(migration, from.join("."))} is in its old form`,
        location: placeOf(reader, within(origin, ...path), "key").location,
        notes: [`give it as "${to.join(".")}", in the form of ${migration.version}`],
        subject: from.join("."),
      }));

    const ofProperties = propertyFiles(reader).flatMap((file) =>
      products.flatMap(({ properties }) => {
        const origin = originOf(file, properties);
        return [
          ...oldFormsIn("property", within(origin, "default"), read(origin, "default")),
          ...oldFormsIn("parameter", within(origin, "parameters"), read(origin, "parameters")),
        ];
      }),
    );
    const ofTemplates = templateFiles(reader).flatMap(({ id, file }) => {
      const own = migrations.filter(({ of }) => of === id);
      const declared = own.length > 0 ? read(originOf(file), "parameters") : null;
      const defaults = (isMapping(declared) ? entriesOf(declared) : []).map(
        ([name, parameter]) => [name, childAt(parameter, "default") ?? null] as const,
      );
      const moving = own.filter(({ from, to, when }) => from !== to || when);
      return oldFormsIn(
        "template-parameter",
        within(originOf(file), "parameters"),
        Object.fromEntries(defaults),
        moving,
      );
    });
    const found = [...ofProperties, ...ofTemplates];
    return [...new Map(found.map((each) => [JSON.stringify(each), each])).values()];
  },
};

export const idleMigration: TreeLintCheck = {
  id: "idle-migration",
  purpose: "A migration leads to a name that the tree lacks, or away from one that it still defines.",
  run({ session, rules }) {
    const migrations = readMigrations(session);
    if (migrations.length === 0) return [];
    const renames = new Renames([
      ...migrations,
      ...rules.flatMap((rule) => renamesTo(rule.id, formerIdsOf(session, rule))),
    ]);
    const variables = allVariables(session);
    const optionsOf = (variable: string): string[] =>
      variables
        .filter(({ id }) => id === renames.variable(variable))
        .flatMap(filesOf)
        .flatMap((file) => blocksAt(blocksOf(session.text(file) ?? ""), "options"))
        .flatMap(
          ({ value, children }) => value.match(/[\w.-]+(?=["']?:)/g) ?? children.map(({ key }) => key),
        );

    const namesFor = ({ kind, of = "", from }: Migration): { defined: string[]; successors: string[] } => {
      if (kind === "rule")
        return { defined: rules.flatMap(({ names }) => names), successors: renames.rules(from) };
      if (kind === "variable")
        return { defined: variables.map(({ id }) => id), successors: [renames.variable(from)] };
      if (kind === "selector") return { defined: optionsOf(of), successors: [renames.selector(of, from)] };
      return { defined: [], successors: [] };
    };
    const at = ({ origin }: DeclaredMigration, key: string): Location =>
      placeOf(session, within(origin, key)).location;
    const templates = templateFiles(session).map(({ id }) => id);

    return migrations.flatMap((migration): Remark[] => {
      const { kind, of = "", from } = migration;
      const subject = describeName(migration, from);
      if (kind === "template-parameter" && !templates.includes(of))
        return [
          {
            message: `no template "${of}"`,
            location: at(migration, "of"),
            notes: didYouMean(of, templates),
            subject,
          },
        ];
      const { defined, successors } = namesFor(migration);
      if (defined.includes(from))
        return [
          {
            message: `${subject} is still defined, so it is not migrated`,
            location: at(migration, "from"),
            subject,
          },
        ];
      return successors
        .filter((successor) => !defined.includes(successor))
        .map((successor) => ({
          message: `${subject} leads to "${successor}", which is not defined`,
          location: at(migration, "to"),
          notes: didYouMean(successor, defined),
          subject,
        }));
    });
  },
};
