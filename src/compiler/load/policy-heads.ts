import * as v from "valibot";
import { policySchema } from "../../model/schema/selections.ts";
import { parseYaml, YamlError } from "../../syntax/yaml/index.ts";
import type { SourceFile } from "../../tree/layers.ts";
import { defineUnit } from "../cache/session.ts";
import { headOf, type PolicyHead } from "./policies.ts";

const JINJA_TAG = /\{\{[{%#]/;
const CONTROLS_KEY = /^controls:[ \t]*$/m;
/** A line that may end the list of controls, or a line end that YAML knows and this pattern does not. */
const AFTER_CONTROLS = /^[^\s#-]|^-\S|\x85/m;

/** What a policy says before its controls, which are nearly all of its file. Null if that may not be all its keys. */
export const policyHeadUnit = defineUnit(
  "policy-head",
  (reader, { file, overrides }: SourceFile): PolicyHead | null => {
    const text = reader.text(file);
    if (text === undefined || overrides || JINJA_TAG.test(text)) return null;
    const key = CONTROLS_KEY.exec(text);
    if (key && AFTER_CONTROLS.test(text.slice(key.index + key[0].length))) return null;
    try {
      // If the line that looks like the key is within quotes or brackets, the text before it does not parse.
      const { success, output } = v.safeParse(policySchema, parseYaml(text.slice(0, key?.index)).value);
      return success ? headOf(file, output) : null;
    } catch (cause) {
      if (cause instanceof YamlError) return null;
      throw cause;
    }
  },
);
