// In upstream's layout, the calls in a product's CMakeLists.txt say which tables it has.
import { error, locationIn } from "../../../base/diagnostics/diagnostic.ts";
import type { Product } from "../../../model/content.ts";
import { ID_PATTERN } from "../../../model/ids.ts";
import { cmakeCalls, type CmakeCall } from "../../../tree/cmake.ts";
import type { Reader } from "../../../tree/reader.ts";
import { requestFor, type TableRequest, type TableSubject } from "./request.ts";

interface TableMacro {
  readonly parameters: readonly string[];
  /** Those without a name get the usual one. */
  tables(args: readonly string[]): (TableSubject & { readonly name?: string })[];
}

const MACROS = new Map<string, TableMacro>(
  Object.entries({
    ssg_build_product: { parameters: ["PRODUCT"], tables: () => [{ kind: "all-references" }] },
    ssg_build_html_cce_table: { parameters: ["PRODUCT"], tables: () => [{ kind: "cces" }] },
    ssg_build_html_srgmap_tables: {
      parameters: ["PRODUCT"],
      tables: () => [{ kind: "srg-map" }, { kind: "srg-map-flat" }],
    },
    ssg_build_html_stig_tables: {
      parameters: ["PRODUCT"],
      tables: () => [{ kind: "stig" }, { kind: "stig-manual" }],
    },
    ssg_build_html_stig_tables_per_profile: {
      parameters: ["PRODUCT", "PROFILE"],
      tables: ([, profile = ""]) => [{ kind: "test-info", profile }],
    },
    ssg_build_html_ref_tables: {
      parameters: ["PRODUCT", "NAME", "REFERENCES"],
      tables: ([, name = "", types = ""]) =>
        types
          .split(";")
          .filter(Boolean)
          .map((type) => ({ kind: "references", type, name: name.replaceAll("{ref_id}", type) })),
    },
    ssg_build_html_profile_table: {
      parameters: ["NAME", "PRODUCT", "PROFILE", "REFERENCE"],
      tables: ([name = "", , profile = "", type = ""]) => [
        { kind: "profile-references", type, profile, name },
      ],
    },
  } satisfies Record<string, TableMacro>),
);

/** What the product and those that it extends declare, in any layer. Of two tables with one name, the nearer wins. */
export function declaredTables(reader: Reader, product: Product): TableRequest[] {
  const requests = product.lineage
    .toReversed()
    .flatMap((owner) =>
      reader.layers
        .flatMap(({ products }) => cmakeCalls(reader, `${products}/${owner}`))
        .flatMap((call) => tablesOfCall(reader, call, owner, product.id)),
    );
  return [...new Map(requests.map((request) => [request.name, request])).values()];
}

/** `owner` is the product in whose folder the call stands. */
function tablesOfCall(reader: Reader, call: CmakeCall, owner: string, product: string): TableRequest[] {
  const macro = MACROS.get(call.name);
  if (!macro) return [];
  const text = reader.text(call.file) ?? "";
  const declaredAt = locationIn(call.file, text, text.indexOf(call.name, call.offset), call.name.length);
  if (call.args.length < macro.parameters.length) {
    reader.report(
      error("invalid-value", `this call needs the arguments ${macro.parameters.join(" ")}`, declaredAt),
    );
    return [];
  }
  return macro.tables(call.args).flatMap((table) => {
    if (table.name === undefined) return { ...requestFor(product, table), declaredAt };
    const name = inheritedName(table.name, owner, product);
    if (ID_PATTERN.test(name)) return { ...table, name, declaredAt };
    const notes = ['use letters, digits, "_", "." and "-"'];
    reader.report(error("invalid-id", `"${name}" cannot be the name of a table`, declaredAt, notes));
    return [];
  });
}

/** All products write to one folder, so an inherited table must not keep the name that it has in its owner. */
function inheritedName(name: string, owner: string, product: string): string {
  if (owner === product) return name;
  const prefix = `table-${owner}-`;
  return `table-${product}-${name.startsWith(prefix) ? name.slice(prefix.length) : name}`;
}
