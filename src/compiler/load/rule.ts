import { posix } from "node:path";
import { foldersOfRule, type Rule, within } from "../../model/content.ts";
import { ruleSchema } from "../../model/schema/guide.ts";
import type { RuleFile } from "../../tree/index.ts";
import { originOfSource, readFinishedDocument } from "../../tree/read/document.ts";
import { defineUnit } from "../cache/session.ts";
import { platformsOf } from "./items.ts";
import { readRuleKeys } from "./rule-keys.ts";
import { readTemplateUse } from "./template-use.ts";
import { readPolymorphism } from "./variants.ts";

export const ruleUnit = defineUnit("rule", (reader, entry: RuleFile): Rule | null => {
  const { id, file, overlayDirs } = entry;
  const origin = originOfSource(entry, { rule_id: id });
  const source = readFinishedDocument(reader, origin, ruleSchema);
  if (!source) return null;
  const dir = posix.dirname(file);
  const rule = {
    id,
    origin,
    dir,
    ...(overlayDirs && { overlayDirs }),
    ...readRuleKeys(reader, () => origin, source),
    platforms: platformsOf(origin, source),
    template: source.template && readTemplateUse(reader, within(origin, "template"), source.template),
    formerly: source.formerly,
    usesCel:
      Boolean(source.expression && source.inputs) ||
      foldersOfRule({ dir, overlayDirs }).some((folder) => reader.list(folder).dirs.includes("cel")),
  };
  const polymorphism = readPolymorphism(reader, rule, source);
  return polymorphism ? { ...rule, polymorphism } : rule;
});
