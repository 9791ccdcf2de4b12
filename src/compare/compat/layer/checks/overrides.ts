// What became of the things that the layer overrides, and that are still there.
import { type Data, encodeData, isMapping } from "../../../../base/data.ts";
import { filesForProduct } from "../../../../compiler/load/product-names.ts";
import { FIX_LANGUAGES, sourceExtensions } from "../../../../model/languages.ts";
import { valueAt } from "../../../../model/migrations/migration.ts";
import { sourceIdOf } from "../../../../model/resolved.ts";
import { Reader } from "../../../../tree/reader.ts";
import { type CheckFinding, runChecks } from "../../check.ts";
import { CODE_CHECKS } from "../../checks.ts";
import { added } from "../../checks/additions.ts";
import { checkRemoved, fixRemoved } from "../../checks/rules.ts";
import { comparisonOf } from "../../comparison.ts";
import { about, missingFrom } from "../../tree-checks/check.ts";
import type { BuiltCheck, BuiltComparison, BuiltSide } from "../comparison.ts";
import { CODE_FOLDERS, type Override, ownCodeOf } from "../overrides.ts";

/** A longer value is not shown. */
const MAX_SHOWN = 40;

export const overrideIgnored: BuiltCheck = {
  id: "override-ignored",
  purpose:
    "The layer's key, check or fix for a rule has lost its effect: to a variant, to a file, or with the rule's template.",
  *run({ before, after }) {
    for (const [key, old] of before.overrides) {
      const current = after.overrides.get(key);
      if (!current || old.kind !== "rule") continue;
      const { breaks } = about("rule", old.id);
      const [was, is] = [old, current].map(({ original }) => valueAt(original, ["template", "name"]));
      if (was !== undefined && was !== is && adjustsTemplate(old))
        yield breaks(`no longer uses the template "${String(was)}", for which the layer gives values`, {
          detail: "template",
        });
      for (const detail of missingFrom(hiddenParts(before, old), hiddenParts(after, current)))
        yield breaks(`no longer takes the layer's ${detail}`, { detail });
    }
  },
};

function adjustsTemplate({ keys }: Override): boolean {
  const given = keys.filter(([first]) => first === "template");
  return given.length > 0 && !given.some(([, second]) => second === "name");
}

/** What the layer says of a rule, and something of the lower tree wins over. */
function hiddenParts({ stack, resolution }: BuiltSide, { id, keys, original }: Override): string[] {
  const { session, sources, families } = resolution;
  const rule = sources.rules.byId.get(id);
  if (!rule) return [];
  const reader = new Reader(session.scope);
  const hasCode = (dir: string, folder: string): boolean => {
    const language =
      FIX_LANGUAGES.find((name) => name === folder) ?? (folder === "oval" ? "oval" : "sce-bash");
    return filesForProduct(reader, `${dir}/${folder}`, sourceExtensions(language)).length > 0;
  };
  const ownCode = ownCodeOf(stack, rule);
  const hidden: string[] = [];

  if (keys.some(([first]) => first === "template"))
    for (const folder of missingFrom(ownCode, CODE_FOLDERS))
      if (hasCode(rule.dir, folder)) hidden.push(`"template" for ${folder}, as it has a file of its own`);
  for (const path of keys)
    for (const product of sources.product.lineage) {
      const specific = [...path.slice(0, -1), `${path.at(-1)}@${product}`];
      if (valueAt(original, specific) !== undefined)
        hidden.push(`"${path.join(".")}", as it has "${specific.at(-1)}"`);
    }

  if (keys.some(([first]) => first === "variants")) return hidden;
  for (const { name, dir, origin, ownsTemplate } of families.find((family) => family.rule.id === id)?.live ??
    []) {
    const written = valueAt(original, origin.path);
    // A variant's platform adds to the rule's.
    const lostKeys = keys
      .filter(([first]) => !first?.startsWith("platform"))
      .filter(
        (path) =>
          (ownsTemplate && path[0] === "template") ||
          (isMapping(written) && valueAt(written, path) !== undefined),
      );
    const lostCode = missingFrom(ownCodeOf(stack, rule, `variants/${name}`), ownCode).filter(
      (folder) => ownsTemplate || hasCode(dir, folder),
    );
    const parts = [
      ...lostKeys.map((path) => `"${path.join(".")}"`),
      ...lostCode.map((folder) => `${folder}/`),
    ];
    hidden.push(...parts.map((part) => `${part} in its variant "${name}"`));
  }
  return hidden;
}

export const originalChanged: BuiltCheck = {
  id: "original-changed",
  purpose:
    "The lower tree changed a key, check, fix, template, macro or policy that the layer overrides, and so hides. Never breaks.",
  run: (comparison) => [...changedKeys(comparison), ...changedCode(comparison), ...changedWholes(comparison)],
};

function* changedKeys({ before, after }: BuiltComparison): Iterable<CheckFinding> {
  for (const [key, { kind, id, keys, original }] of before.overrides) {
    const current = after.overrides.get(key);
    if (!current) continue;
    for (const path of keys) {
      const [was = "", is = ""] = [original, current.original].map(
        (data: Data) => encodeData(valueAt(data, path)) ?? "nothing",
      );
      if (was === is) continue;
      const detail = path.join(".");
      const values = Math.max(was.length, is.length) > MAX_SHOWN ? "" : ` from ${was} to ${is}`;
      yield about(kind, id).differs(
        `changed its "${detail}"${values} in the lower tree; the layer overrides that`,
        { detail },
      );
    }
  }
}

/** They are compared as built, so an edit of a template or a macro counts too. */
function* changedCode({ before, after }: BuiltComparison): Iterable<CheckFinding> {
  if (!before.originals || !after.originals) return;
  const checks = [...CODE_CHECKS, added, checkRemoved, fixRemoved];
  for (const { subject, detail = "" } of runChecks(checks, comparisonOf(before.originals, after.originals))) {
    const placed = before.resolution.ruleNames.byId.get(subject);
    const rule = placed && before.resolution.sources.rules.byId.get(sourceIdOf(placed));
    if (!rule) continue;
    const variants = placed.variant ? [placed.variant] : (placed.family?.live ?? []);
    const folders = [".", ...variants.map(({ name }) => `variants/${name}`)];
    if (!folders.some((folder) => ownCodeOf(before.stack, rule, folder).includes(detail))) continue;
    const part = `${detail} ${FIX_LANGUAGES.some((name) => name === detail) ? "fix" : "check"}`;
    yield about("rule", subject).differs(`changed its ${part} in the lower tree; the layer overrides that`, {
      detail,
    });
  }
}

function* changedWholes({ own, before, after }: BuiltComparison): Iterable<CheckFinding> {
  for (const [key, { kind, id, text }] of own) {
    const [was, is] = [before, after].map(({ below }) => text && below.get(key)?.text?.());
    if (was !== undefined && is !== undefined && was !== is)
      yield about(kind, id).differs("changed in the lower tree; the layer replaces it");
  }
}
