import { type Data, entriesOf, isMapping } from "../../../base/data.ts";
import type { Location } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { flatten, outlineUnit } from "../../../compiler/load/guide.ts";
import { writtenFormerly } from "../../../compiler/load/successors.ts";
import { templateFiles } from "../../../compiler/load/templates.ts";
import { type Origin, within } from "../../../model/content.ts";
import { subjectOf } from "../../../model/migrations/describe.ts";
import { childAt, type KeyKind, type Migration } from "../../../model/migrations/migration.ts";
import { Renames } from "../../../model/migrations/names.ts";
import { migrateValue } from "../../../model/migrations/values.ts";
import { blocksAt, blocksOf } from "../../../syntax/edit/blocks.ts";
import { originOf, placeOf, readData } from "../../../tree/document.ts";
import { filesIn, isYamlName } from "../../../tree/files.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import { type DeclaredMigration, readMigrations } from "../../../tree/migrations.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Observation, TreeCheck } from "../check.ts";
import { namesOf, type Survey } from "../survey.ts";

export const oldDefault: TreeCheck = {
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
    const inspect = (kind: KeyKind, origin: Origin, data: Data, among = migrations): Observation[] =>
      migrateValue(among, kind, data).uses.map(({ migration, path, from, to }) => ({
        message: `the default of ${subjectOf(migration, from.join("."))} is in its old form`,
        location: placeOf(reader, within(origin, ...path), "key").location,
        notes: [`give it as "${to.join(".")}", in the form of ${migration.version}`],
        subject: from.join("."),
      }));

    const ofProperties = filesIn(reader, tree.layout.properties, isYamlName).flatMap((file) =>
      products.flatMap(({ properties }) => {
        const origin = originOf(file, properties);
        return [
          ...inspect("property", within(origin, "default"), read(origin, "default")),
          ...inspect("parameter", within(origin, "parameters"), read(origin, "parameters")),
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
      return inspect(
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

export const idleMigration: TreeCheck = {
  id: "idle-migration",
  purpose: "A migration leads to a name that the tree lacks, or away from one that it still defines.",
  async run(survey) {
    const { session, rules } = survey;
    const migrations = readMigrations(session);
    if (migrations.length === 0) return [];
    const renames = new Renames([...migrations, ...rules.flatMap((rule) => writtenFormerly(session, rule))]);
    const variables = await variablesOf(survey);
    const optionsOf = (variable: string): string[] =>
      variables
        .filter(({ id }) => id === renames.variable(variable))
        .flatMap(({ file }) => blocksAt(blocksOf(session.text(file) ?? ""), "options"))
        .flatMap(
          ({ value, children }) => value.match(/[\w.-]+(?=["']?:)/g) ?? children.map(({ key }) => key),
        );

    const namesFor = ({ kind, of = "", from }: Migration): [defined: string[], heirs: string[]] => {
      if (kind === "rule") return [rules.flatMap(namesOf), renames.rules(from)];
      if (kind === "variable") return [variables.map(({ id }) => id), [renames.variable(from)]];
      return kind === "selector" ? [optionsOf(of), [renames.selector(of, from)]] : [[], []];
    };
    const at = ({ origin }: DeclaredMigration, key: string): Location =>
      placeOf(session, within(origin, key)).location;
    const templates = templateFiles(session).map(({ id }) => id);

    return migrations.flatMap((migration): Observation[] => {
      const { kind, of = "", from } = migration;
      const subject = subjectOf(migration, from);
      if (kind === "template-parameter" && !templates.includes(of))
        return [
          {
            message: `no template "${of}"`,
            location: at(migration, "of"),
            notes: didYouMean(of, templates),
            subject,
          },
        ];
      const [defined, heirs] = namesFor(migration);
      if (defined.includes(from))
        return [
          {
            message: `${subject} is still defined, so it is not migrated`,
            location: at(migration, "from"),
            subject,
          },
        ];
      return heirs
        .filter((heir) => !defined.includes(heir))
        .map((heir) => ({
          message: `${subject} leads to "${heir}", which is not defined`,
          location: at(migration, "to"),
          notes: didYouMean(heir, defined),
          subject,
        }));
    });
  },
};

async function variablesOf({ session, products }: Survey): Promise<SourceFile[]> {
  const benchmarks = new Map(products.map(({ guideDirs }) => [guideDirs.join("\0"), guideDirs]));
  const outlines = await session.runEach(outlineUnit, [...benchmarks.values()]);
  return outlines.flatMap((outline) => flatten(outline).variables);
}
