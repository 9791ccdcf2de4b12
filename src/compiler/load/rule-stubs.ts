/**
 * A rule that a product does not reach still shows in its stream: platforms that mean the same get the spelling of the
 * first rule that has one, and those whose ids collide are numbered in that order. So such a rule is not left out, but
 * stands in the guide as a stub, with its id and its platforms. Any macro may write a key, so its file is still expanded
 * and parsed. What is spared is to check it, to convert its prose and to store all that.
 */
import { posix } from "node:path";
import * as v from "valibot";
import { isFields } from "../../base/data.ts";
import { foldersOfRule, type Rule } from "../../model/content.ts";
import { ruleSchema } from "../../model/schema/guide.ts";
import { parseYaml, YamlError } from "../../syntax/yaml/index.ts";
import type { RuleFile } from "../../tree/index.ts";
import { expansionOf, isLeftOut, originOfSource } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit, type Session } from "../cache/session.ts";
import { platformsOf } from "./items.ts";
import { ruleUnit } from "./rule.ts";

/** With one of these, a rule gives the product further names, or stays out of the data stream. */
const KEYS_THAT_NEED_LOADING = ["variants", "formerly", "expression"];

const { platform, platforms } = ruleSchema.entries;
const platformsSchema = v.object({ platform, platforms });

type Glance = v.InferOutput<typeof platformsSchema> | "unfinished" | "needs loading";

export const glanceUnit = defineUnit("rule-stub", (reader, entry: RuleFile): Glance => {
  const glance = reader.attempt(() => glanceAt(reader, entry)) ?? "needs loading";
  // What is wrong with the file is reported if the rule is loaded.
  reader.diagnostics.length = 0;
  return glance;
});

function glanceAt(reader: Reader, entry: RuleFile): Glance {
  const folders = foldersOfRule({ ...entry, dir: posix.dirname(entry.file) });
  if (entry.overrides || folders.some((dir) => reader.list(dir).dirs.includes("cel"))) return "needs loading";
  try {
    const { value } = parseYaml(expansionOf(reader, originOfSource(entry, { rule_id: entry.id })).text);
    if (isLeftOut(reader, value)) return "unfinished";
    if (!isFields(value) || KEYS_THAT_NEED_LOADING.some((key) => key in value)) return "needs loading";
    const { success, output } = v.safeParse(platformsSchema, value);
    return success ? output : "needs loading";
  } catch (cause) {
    if (cause instanceof YamlError) return "needs loading";
    throw cause;
  }
}

const NO_TEXT = { xml: "" };

/** As `ruleUnit`, but it gives a stub where that will do. */
export async function loadStub(session: Session, entry: RuleFile): Promise<Rule | null | undefined> {
  const glance = await session.run(glanceUnit, entry);
  if (glance === "unfinished") return null;
  if (glance === undefined || glance === "needs loading") return session.run(ruleUnit, entry);
  const { id, file, overlayDirs } = entry;
  const origin = originOfSource(entry, { rule_id: id });
  return {
    isStub: true,
    id,
    origin,
    dir: posix.dirname(file),
    overlayDirs,
    platforms: platformsOf(origin, glance),
    title: id,
    prose: { title: NO_TEXT, description: NO_TEXT, warnings: [] },
    rationale: NO_TEXT,
    severity: "unknown",
    references: {},
    requires: [],
    conflicts: [],
    variables: [],
    usesCel: false,
  };
}
