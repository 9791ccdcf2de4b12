import { posix } from "node:path";
import { count } from "../../../base/diagnostics/format.ts";
import type { Product } from "../../../model/content.ts";
import { FIX_LANGUAGES } from "../../../model/languages.ts";
import { stemOf } from "../../../tree/files.ts";
import type { FoundRule } from "../../inspect/find-rule.ts";
import type { RuleReport } from "../../inspect/report.ts";
import type { Draft } from "../draft.ts";
import { filesOfRule } from "../own-files.ts";
import { widenHeaders } from "./headers.ts";
import { type Audience, audiencesOf, chooseModel, familyOf, isNamedFor } from "./model-product.ts";

const SCENARIO = /\/[^./][^/]*\.(pass|fail|error|notapplicable)\.sh$/;
const IMPLEMENTATION = new RegExp(`/(${["oval", "sce", ...FIX_LANGUAGES].join("|")})/[^./][^/]*$`);

/** Gives a product the checks, fixes and scenarios that one other product has: `like`, or one of its own family. */
export function widenFiles(
  draft: Draft,
  rule: FoundRule,
  report: RuleReport,
  product: Product,
  like?: Product,
): void {
  // A template or a shared check serves other rules too, so it is never widened for the sake of one.
  const unserved = report.rules
    .flatMap(({ implementations }) => implementations.flatMap(({ files }) => files))
    .filter(({ applies, from }) => !applies && from !== "template")
    .map(({ file }) => file);
  const files = [...filesOfRule(draft, rule).values()];
  const scenarios = files.filter((file) => SCENARIO.test(file));
  const implementations = files.filter((file) => IMPLEMENTATION.test(file));
  const audiences = (): Audience[] => audiencesOf(draft, { implementations, scenarios }, rule.products);
  const before = audiences();
  const model = like ?? chooseModel(product, rule.products, before);

  // A shared file may name the model in its header, although the model uses a file of its own instead.
  const isUnusedByModel = (file: string): boolean =>
    model !== undefined &&
    stemOf(file) === "shared" &&
    implementations.some((other) => posix.dirname(other) === posix.dirname(file) && isNamedFor(other, model));
  const widened = [...new Set([...unserved, ...scenarios])].filter(
    (file) => !isUnusedByModel(file) && widenHeaders(draft, file, product, model),
  );

  if (model && widened.length > 0) {
    if (!like)
      draft.note(
        familyOf(model) === familyOf(product)
          ? `${product.id} follows ${model.id}, of its own family; --like chooses another product.`
          : `${product.id} has no other release, so it follows ${model.id}; --like chooses another product.`,
      );
    draft.note(
      `${count(widened.length, "file")} written for other products now serve${widened.length === 1 ? "s" : ""} ${product.id}: read the diff, and run "content test ${rule.id} --product ${product.id}".`,
    );
    const apart = before.filter((audience) => isFor(audience, product) && !isFor(audience, model));
    for (const { file } of apart)
      draft.note(
        `${file}: this is for ${product.id} but not for ${model.id}, whose files may contradict it.`,
      );
  }
  const left = audiences().filter(
    (audience) => !isFor(audience, product) && (audience.isScenario || unserved.includes(audience.file)),
  );
  if (!like) noteOtherFamilies(draft, left, product);
}

function isFor({ products }: Audience, product: Product): boolean {
  return products.some(({ id }) => id === product.id);
}

/** Notes the files that stay off, by the families that they are for. */
function noteOtherFamilies(draft: Draft, left: readonly Audience[], product: Product): void {
  const byUsers = new Map<string, Set<string>>();
  for (const { file, products } of left.filter((audience) => audience.products.length > 0)) {
    const names = products.map((each) => (familyOf(each) === familyOf(product) ? each.id : familyOf(each)));
    const users = [...new Set(names)].join(", ");
    byUsers.set(users, (byUsers.get(users) ?? new Set<string>()).add(file.split("/").slice(-2).join("/")));
  }
  for (const [users, files] of byUsers)
    draft.note(`Left off for ${product.id}, as written for ${users}: ${[...files].join(", ")}.`);
  if (byUsers.size > 0)
    draft.note(
      `Files of different families or releases are never mixed. If ${product.id} behaves like one of those products, name it with --like.`,
    );
}
