import { posix } from "node:path";
import type * as v from "valibot";
import { ContentError } from "../diagnostics/diagnostic.ts";
import { type CpeItem, type Product, within } from "../model/content.ts";
import { type Data, type Fields, isFields, own } from "../model/data.ts";
import { DEFAULT_FIX_LANGUAGES } from "../model/languages.ts";
import { type orderSchema, productSchema, propertiesSchema, settingsSchema } from "../schema/tree.ts";
import { type Constants, readConstants } from "./constants.ts";
import { originOf, placeOf, readData, readDocument, validate } from "./document.ts";
import { errorAt } from "./expand.ts";
import { filesIn, findYaml, isEmpty, isYamlName } from "./files.ts";
import { mentions } from "./items.ts";
import { fixLanguagesFromBuildFiles, productIds, versionFromBuildFiles } from "./layout.ts";
import type { Reader } from "./reader.ts";
import { defineUnit } from "./session.ts";

/** What a tree says about itself, and its products before their layered properties are added. */
export interface Catalog {
  readonly name: string;
  readonly version: string;
  readonly order?: v.InferOutput<typeof orderSchema>;
  readonly products: readonly Product[];
}

export const catalogUnit = defineUnit("catalog", async (reader): Promise<Catalog> => {
  const settingsFile = findYaml(reader, ".", "content");
  const settings = settingsFile ? readDocument(reader, originOf(settingsFile), settingsSchema) : {};
  const version = settings.version ?? versionFromBuildFiles(reader) ?? "0.0.0";
  const constants = await readConstants(reader);
  const products = productIds(reader, reader.layout).flatMap(
    (id) => reader.attempt(() => readProduct(reader, id, version, constants)) ?? [],
  );
  return { name: settings.name ?? "SCAP Security Guide", version, order: settings.order, products };
});

function readProduct(reader: Reader, id: string, version: string, constants: Constants): Product {
  const dir = `${reader.layout.products}/${id}`;
  const origin = originOf(findYaml(reader, dir, "product") ?? dir);
  const data = readData(reader, origin);
  const source = validate(reader, origin, data, productSchema);
  if (source.product !== id) {
    const message = `the product is called "${source.product}", but its folder is "${id}"`;
    throw new ContentError(errorAt(placeOf(reader, within(origin, "product")), "invalid-value", message));
  }
  const beside = (path: string | undefined): string | undefined =>
    path && posix.join(dir, path).replace(/\/$/, "");
  const referenceUris = { ...(constants.referenceUris as Record<string, string>), ...source.reference_uris };
  const cpes = source.cpes.flatMap((entry, index) =>
    Object.entries(entry).map(([cpeId, { name, title, check_id: checkId }]): CpeItem => ({
      ...{ id: cpeId, name, title, checkId, origin: within(origin, "cpes", index, cpeId) },
      ...{ bash: "", ansible: "", versioned: false, exclusive: [], args: {} },
    })),
  );
  return {
    id,
    file: origin.file,
    fullName: source.full_name,
    type: source.type,
    benchmarkId: source.benchmark_id ?? id,
    guideDirs: [
      beside(source.benchmark_root) ?? reader.layout.guide,
      ...source.additional_content_directories,
    ],
    profilesDir: beside(source.profiles_root) ?? dir,
    cpesDir: beside(source.cpes_root) ?? reader.layout.applicability,
    cpes,
    facts: mentions(origin, "facts", source.facts),
    ...headerNames(id, source.full_name, constants),
    fixLanguages: source.fix_languages ?? fixLanguagesFromBuildFiles(reader, dir) ?? DEFAULT_FIX_LANGUAGES,
    referenceUris,
    properties: {
      ...withImpliedProperties(isFields(data) ? data : {}, constants),
      product_dir: dir,
      reference_uris: referenceUris,
      ssg_version: version.split(".").map((part) => Number.parseInt(part)),
      ssg_version_str: version,
    },
  };
}

function withImpliedProperties(given: Fields, constants: Constants): Fields {
  const manager = String(given.pkg_manager);
  const sshdConfig = given.sshd_main_config_file ?? constants.defaults.sshd_main_config_file;
  const implied: Record<string, Data | undefined> = {
    ...constants.defaults,
    pkg_system: own(constants.packageSystems, manager),
    pkg_manager_config_file: own(constants.packageManagerFiles, manager),
    sshd_config_base_dir: typeof sshdConfig === "string" ? posix.dirname(sshdConfig) : undefined,
    ...given,
    platform_package_overrides: {
      ...constants.packageOverrides,
      ...(isFields(given.platform_package_overrides) ? given.platform_package_overrides : {}),
    },
  };
  return Object.fromEntries(
    Object.entries(implied).filter((entry): entry is [string, Data] => entry[1] !== undefined),
  );
}

function headerNames(
  id: string,
  fullName: string,
  constants: Constants,
): Pick<Product, "platformNames" | "multiPlatforms"> {
  const [, family = id, release = ""] = /^(.+?)(\d*)$/.exec(id) ?? [];
  const familyName = constants.familyNames[family];
  const standsAlone = familyName !== undefined && !constants.multiPlatformFamilies.includes(family);
  return {
    platformNames: [fullName, ...(familyName ? [`${String(familyName)} ${release}`.trim()] : [])],
    multiPlatforms: standsAlone ? [] : ["multi_platform_all", `multi_platform_${family}`],
  };
}

/** Each property file sees the product's own keys and the files before it. A product's own key wins. */
export const propertiesUnit = defineUnit("properties", (reader, given: Fields): Fields | undefined => {
  let properties = given;
  let sound = true;
  for (const file of filesIn(reader, reader.layout.properties, isYamlName)) {
    const layer = reader.attempt(() => readDocument(reader, originOf(file, properties), propertiesSchema));
    if (layer) properties = { ...properties, ...layer.default, ...layer.overrides, ...given };
    else sound = false;
  }
  return sound ? properties : undefined;
});

/** A folder that a product names must hold something, or the build would quietly lack what belongs there. */
export const productFoldersUnit = defineUnit("product-folders", (reader): true => {
  const origin = originOf(reader.product("file"));
  const properties = reader.product("properties");
  const [guide = ".", ...others] = reader.product("guideDirs");
  const named: [dir: string, key: string, ...index: number[]][] = [
    [guide, "benchmark_root"],
    [reader.product("profilesDir"), "profiles_root"],
    [reader.product("cpesDir"), "cpes_root"],
    ...others.map((dir, index): [string, string, number] => [dir, "additional_content_directories", index]),
  ];
  const problems = named.flatMap(([dir, key, ...index]) => {
    if (!properties[key] || !isEmpty(reader.list(dir))) return [];
    const place = placeOf(reader, within(origin, key, ...index));
    return errorAt(place, "missing-folder", `the folder ${dir} is missing or empty`);
  });
  if (problems.length > 0) throw new ContentError(...problems);
  return true;
});
