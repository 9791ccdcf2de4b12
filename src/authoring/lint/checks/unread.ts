// Files for tests that no test run would find. What a build would lack is the build's to report.
import { posix } from "node:path";
import { startOf } from "../../../base/diagnostics/diagnostic.ts";
import { straySearchFor } from "../../../compiler/load/unread-files.ts";
import { TEMPLATE_LANGUAGES } from "../../../model/languages.ts";
import { adviceOnName } from "../../../testing/file-names.ts";
import { expectationOf } from "../../../testing/scenario.ts";
import { textToSearch } from "../../../tree/files.ts";
import { sourceFiles, templateFiles } from "../../../tree/index.ts";
import {
  firstUnreadFile,
  foldersInUse,
  strayFile,
  straysInTemplate,
  straysOfProduct,
  type Stray,
} from "../../../tree/index/strays.ts";
import type { TreeLintCheck } from "../check.ts";
import type { Survey } from "../survey.ts";

export const strayTestFile: TreeLintCheck = {
  id: "stray-file",
  purpose:
    "A scenario, or other data beside a rule or template, has a name or a place under which nothing finds it.",
  run(survey) {
    const { session } = survey;
    const strays = new Map(
      [...minorStrays(survey), ...strayScenarios(survey)].map((stray) => [stray.path, stray]),
    );
    return [...strays.values()].flatMap((stray) => {
      const file = firstUnreadFile(session, stray);
      if (!file) return [];
      return { message: stray.message, location: startOf(file), notes: stray.notes, subject: stray.path };
    });
  },
};

function minorStrays({ session, products }: Survey): Stray[] {
  const inUse = foldersInUse(session.layers, products);
  // Only rules and templates have minor strays, so one product stands for all that have its guide.
  const byGuide = new Map(products.map((product) => [product.guideDirs.join(), product]));
  return [
    ...[...byGuide.values()].flatMap((product) => straysOfProduct(session, straySearchFor(product, inUse))),
    ...templateFiles(session).flatMap(({ file }) =>
      straysInTemplate(session, posix.dirname(file), TEMPLATE_LANGUAGES),
    ),
  ].filter(({ isMinor }) => isMinor);
}

/** The files in the `tests` folders of rules, variants and templates, with their paths within those. */
export function testFiles({ session, rules }: Survey): { file: string; name: string }[] {
  const owners = new Set([
    ...rules.flatMap(({ dir, overlayDirs = [] }) => [dir, ...overlayDirs]),
    ...templateFiles(session).map(({ file }) => posix.dirname(file)),
  ]);
  return sourceFiles(session, { areas: ["guide", "templates"], scenarios: true }).flatMap((file) => {
    const folders = [...file.matchAll(/(?:\/variants\/[^/]+)?\/tests\//g)];
    const folder = folders.find(({ index }) => owners.has(file.slice(0, index)));
    return folder ? { file, name: file.slice(folder.index + folder[0].length) } : [];
  });
}

function strayScenarios(survey: Survey): Stray[] {
  const files = testFiles(survey);
  const suspects = files.flatMap(({ file, name }) => {
    const advice = expectationOf(name) ? undefined : adviceOnName(name);
    return advice === undefined ? [] : strayFile(file, advice);
  });
  // A scenario may source a helper of any name, and that of a template may source one of the rule's.
  const scripts = files.filter(({ name }) => name.endsWith(".sh"));
  const isUsed = ({ path }: Stray): boolean =>
    scripts.some(
      ({ file }) => file !== path && textToSearch(survey.session, file).includes(posix.basename(path)),
    );
  return suspects.filter((stray) => !isUsed(stray));
}
