import * as v from "valibot";
import { CHANGE_KINDS } from "../change-kinds.ts";
import { CPE_NAME, CPE_NAME_FORM } from "../cpe-name.ts";
import { ID_NAMESPACE_PATTERN } from "../ids.ts";
import { FIX_LANGUAGES, TEMPLATE_LANGUAGES } from "../languages.ts";
import { DEFAULT_ID_NAMESPACE } from "../upstream/names.ts";
import { complete, templateUseSchema } from "./guide.ts";
import { catalogSchema, compilePipelineSchema, kubernetesSchema } from "./pipeline.ts";
import { data, fields, fitsXml, flag, id, listOf, pattern, text, textList, uri, xmlText } from "./scalars.ts";
import { upgradeSchema } from "./upgrade.ts";

const patterns = v.optional(v.array(pattern));

export const orderSchema = v.strictObject({ top_groups: patterns, groups: patterns, rules: patterns });

const targetSchema = v.strictObject({
  id,
  product: id,
  parameters: v.nullish(fields),
  catalog: v.optional(catalogSchema),
  enableCompilePipeline: v.optional(flag, false),
  kubernetes: v.optional(kubernetesSchema),
});

/** The lower tree's path, perhaps with the range of its versions that the layer accepts. */
const extendsSchema = v.union(
  [text, v.strictObject({ path: text, version: v.optional(text) })],
  'expected a path, or a mapping with "path" and "version"',
);

export const settingsSchema = v.strictObject({
  name: v.optional(xmlText),
  version: v.optional(xmlText),
  contributors: v.optional(v.array(xmlText, "expected a list")),
  update_url: v.optional(uri),
  extends: v.optional(extendsSchema),
  id_namespace: v.optional(
    v.pipe(
      text,
      v.regex(
        ID_NAMESPACE_PATTERN,
        "expected a domain name in reverse, such as com.example, without underscores",
      ),
    ),
    DEFAULT_ID_NAMESPACE,
  ),
  order: v.optional(orderSchema),
  parameters: v.optional(fields),
  targets: v.optional(v.array(targetSchema, "expected a list")),
  compilePipeline: v.optional(compilePipelineSchema),
  lint: v.optional(v.strictObject({ mute: v.optional(v.array(id, "expected a list")) })),
  stable: v.optional(
    v.array(
      v.pipe(text, v.regex(/^(\w[\w.-]*\/)?\w[\w.-]*$/, "expected PROFILE or PRODUCT/PROFILE")),
      "expected a list",
    ),
  ),
});

const cpeName = v.pipe(text, v.regex(CPE_NAME, CPE_NAME_FORM));

export const productCpe = v.record(
  v.string(),
  v.object({ name: cpeName, title: v.optional(xmlText, ""), check_id: v.optional(id) }),
);

/** Every other key of a product file is a property for templates to read. */
export const productSchema = v.looseObject({
  product: id,
  full_name: xmlText,
  extends: v.optional(id),
  type: v.optional(v.picklist(["platform", "product"]), "platform"),
  benchmark_id: v.optional(id),
  benchmark_root: v.optional(text),
  additional_content_directories: textList,
  profiles_root: v.optional(text, "profiles"),
  cpes_root: v.optional(text),
  cpes: listOf(productCpe),
  facts: textList,
  reference_uris: v.optional(v.record(v.pipe(v.string(), fitsXml), uri), {}),
  fix_languages: v.optional(v.array(v.picklist(FIX_LANGUAGES))),
});

const derivativeSchema = v.strictObject({
  id,
  full_name: xmlText,
  cpes: v.pipe(v.array(productCpe, "expected a list"), v.minLength(1, "expected at least one CPE")),
  notice: v.optional(text),
  drop_references: v.optional(pattern),
});

/** Checked only when derivatives are built, as a tree may have a property of this name for its own use. */
export const derivativesSchema = v.array(derivativeSchema, "expected a list");

export const propertiesSchema = v.strictObject({
  default: v.optional(fields, {}),
  overrides: v.optional(fields, {}),
  parameters: v.optional(fields),
});

export const cpeItemSchema = v.strictObject({
  ...complete,
  name: text,
  title: v.optional(xmlText, ""),
  check_id: v.optional(text),
  bash_conditional: v.optional(xmlText, ""),
  ansible_conditional: v.optional(xmlText, ""),
  versioned: v.optional(flag, false),
  exclusive: v.optional(
    v.union([v.array(text), text], "expected the name of a group, or a list of them"),
    [],
  ),
  args: v.optional(v.record(v.string(), fields), {}),
  template: v.optional(templateUseSchema),
});

export const parameterSchema = v.strictObject({
  type: v.optional(v.picklist(["string", "integer", "boolean", "list", "mapping"]), "string"),
  description: v.optional(text),
  required: v.optional(flag, false),
  default: v.optional(data),
  allowed: v.optional(v.array(text)),
  pattern: v.optional(pattern),
});

export const templateSchema = v.strictObject({
  description: v.optional(text),
  supported_languages: v.array(v.picklist(TEMPLATE_LANGUAGES), "expected a list"),
  parameters: v.optional(v.record(v.string(), parameterSchema)),
});

export const extraChecksSchema = v.record(v.string(), templateUseSchema);

const changeSchema = v.strictObject({
  id,
  version: text,
  kind: v.picklist(CHANGE_KINDS),
  summary: text,
  source: v.optional(text),
  rules: listOf(id),
  upgrade: v.optional(upgradeSchema),
});

export const componentSchema = v.object({
  name: text,
  packages: textList,
  rules: listOf(id),
  groups: listOf(id),
  templates: listOf(id),
  changelog: listOf(v.union([v.string(), changeSchema], "expected a sentence or a change record")),
});
