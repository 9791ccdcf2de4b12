import { posix } from "node:path";
import type * as v from "valibot";
import { isFields, overlayData, own, type Data, type Fields } from "../../base/data.ts";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { within, type Mention, type Product } from "../../model/content.ts";
import { DEFAULT_FIX_LANGUAGES } from "../../model/languages.ts";
import { migrateValue } from "../../model/migrations/values.ts";
import { productSchema, settingsSchema, type orderSchema } from "../../model/schema/tree.ts";
import { DEFAULT_PUBLISHER } from "../../model/upstream/names.ts";
import { derivedProperties } from "../../model/upstream/properties.ts";
import { findYaml, isEmpty } from "../../tree/files.ts";
import { allProducts, type IndexedProduct } from "../../tree/index.ts";
import { versionOfLayers } from "../../tree/layers/versions.ts";
import { fixLanguagesFromBuildFiles } from "../../tree/layout.ts";
import { checkMigrations, readMigrations } from "../../tree/migrations/declared.ts";
import { originOf, originOfSource, placeOf, readDocument, validate } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { readSettings } from "../../tree/settings.ts";
import { defineUnit } from "../cache/session.ts";
import { readConstants, type Constants } from "./constants.ts";
import { listedContributors } from "./contributors.ts";
import { listedCpes } from "./cpe-items.ts";
import { mentions } from "./items.ts";
import { readOldRelease } from "./old-release.ts";

/** What a tree says about itself, and its products before their layered properties are added. */
export interface TreeSummary {
  readonly name: string;
  readonly version: string;
  readonly contributors: readonly string[];
  readonly updateUrl?: string;
  readonly order?: v.InferOutput<typeof orderSchema>;
  readonly products: readonly Product[];
  /** The profiles that the top layer promises to keep compatible. A lower layer's promises are its own. */
  readonly stable: readonly Mention[];
}

export const treeSummaryUnit = defineUnit("tree-summary", async (reader): Promise<TreeSummary> => {
  const oldRelease = readOldRelease(reader);
  checkMigrations(reader);
  const settings = readSettings(reader);
  const version = versionOfLayers(reader, reader.layers)?.text ?? "0.0.0";
  // The products' files are read while Python starts.
  const [written, indexed] = await Promise.all([readConstants(reader), (async () => allProducts(reader))()]);
  const constants = {
    ...written,
    defaults: migrateValue(readMigrations(reader), "property", {
      ...oldRelease?.properties,
      ...written.defaults,
    }).value,
  };
  const products = indexed.flatMap(
    (product) =>
      reader.attempt(() =>
        readProduct(
          reader,
          product,
          {
            version,
            idNamespace: reader.scope.tree.options.idNamespace ?? settings.id_namespace,
            oldRelease: oldRelease && { macrosShareNames: oldRelease.macrosShareNames },
          },
          constants,
        ),
      ) ?? [],
  );
  const top = settings.stable && findYaml(reader, ".", "content");
  const stable = top
    ? mentions(originOf(top), "stable", readDocument(reader, originOf(top), settingsSchema).stable ?? [])
    : [];
  // A layer with a name of its own is another publisher's content, and the tree below does not publish its updates.
  const updateUrl = settings.update_url ?? (settings.name === undefined ? constants.updateUrl : undefined);
  return {
    name: settings.name ?? constants.publisher ?? DEFAULT_PUBLISHER,
    contributors: settings.contributors ?? listedContributors(reader),
    updateUrl,
    version,
    order: settings.order,
    products,
    stable,
  };
});

function readProduct(
  reader: Reader,
  { id, parts, ...folders }: IndexedProduct,
  { version, idNamespace, oldRelease }: Pick<Product, "idNamespace" | "oldRelease"> & { version: string },
  constants: Constants,
): Product {
  const [file = "", ...overrides] = parts.map((part) => part.origin.file);
  const origin = originOfSource({ id, file, overrides: overrides.length > 0 ? overrides : undefined });
  const data = parts.map((part): Data => part.data).reduce(overlayData);
  const source = validate(reader, origin, data, productSchema);
  if (source.product !== id) {
    const message = `the product is called "${source.product}", but its folder is "${id}"`;
    throw new ContentError(errorAt(placeOf(reader, within(origin, "product")), "invalid-value", message));
  }
  const lineage = [...new Set(parts.map((part) => part.id))].reverse();
  const names = parts.flatMap((part) =>
    headerNames(part.id, String(part.data.full_name ?? source.full_name), constants),
  );
  const dir = posix.dirname(file);
  const referenceUris = { ...(constants.referenceUris as Record<string, string>), ...source.reference_uris };
  return {
    id,
    idNamespace,
    oldRelease,
    lineage,
    files: [file, ...overrides],
    file: overrides.at(-1) ?? file,
    fullName: source.full_name,
    type: source.type,
    benchmarkId: source.benchmark_id ?? id,
    ...folders,
    cpes: listedCpes(within(origin, "cpes"), source.cpes),
    facts: mentions(origin, "facts", source.facts),
    platformNames: [...new Set(names.flatMap(({ platformNames }) => platformNames))],
    multiPlatforms: [...new Set(names.flatMap(({ multiPlatforms }) => multiPlatforms))],
    fixLanguages: source.fix_languages ?? fixLanguagesFromBuildFiles(reader, dir) ?? DEFAULT_FIX_LANGUAGES,
    referenceUris,
    properties: {
      ...withImpliedProperties(isFields(data) ? data : {}, constants),
      // Content that tests the name of a product must treat one that extends it alike.
      product: lineage.at(-1) ?? id,
      product_id: id,
      product_dir: dir,
      reference_uris: referenceUris,
      ssg_version: version.split(".").map((part) => Number.parseInt(part)),
      ssg_version_str: version,
    },
  };
}

function withImpliedProperties(given: Fields, constants: Constants): Fields {
  const manager = String(given.pkg_manager);
  const implied: Record<string, Data | undefined> = {
    ...constants.defaults,
    pkg_system: own(constants.packageSystems, manager),
    pkg_manager_config_file: own(constants.packageManagerFiles, manager),
    ...derivedProperties({ ...constants.defaults, ...given }),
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

/** A folder that a product names must hold something, or the build would quietly lack what belongs there. */
export const productFoldersUnit = defineUnit("product-folders", (reader): true => {
  const problems = reader
    .product("namedFolders")
    .filter(({ text }) => isEmpty(reader.list(text)))
    .map(({ text, origin }) =>
      errorAt(placeOf(reader, origin), "missing-folder", `the folder ${text} is missing or empty`),
    );
  if (problems.length > 0) throw new ContentError(...problems);
  return true;
});
