import { error } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import type { Rule } from "../../../model/content.ts";
import { rulesIn, type Members, type ResolvedProfile } from "../../../model/resolved.ts";
import type { OutputFile } from "../../emit/output-file.ts";
import { stigFile } from "../../load/stig.ts";
import type { CompiledProduct } from "../compiled-product.ts";
import { disaDocumentUnit, STIG_PROFILE, type DisaDocument } from "../disa.ts";
import { RuleCells } from "./cells.ts";
import { declaredTables } from "./declared.ts";
import { flatSrgTable, manualStigTable, srgTable, stigTable } from "./disa-tables.ts";
import { tablePage, type Table } from "./page.ts";
import type { TableRequest } from "./request.ts";
import {
  allReferencesTable,
  cceTable,
  profileReferenceTable,
  referenceTable,
  testInfoTable,
} from "./rule-tables.ts";
import { srgFile, supportedTables } from "./supported.ts";

/** The tables that the product's CMake files declare or, without such files, those that its content supports. */
export async function packageTables(product: CompiledProduct): Promise<OutputFile[]> {
  const { resolution, benchmark } = product;
  const declared = declaredTables(resolution.session, benchmark.product);
  const maker = new TableMaker(product);
  const files: OutputFile[] = [];
  for (const request of declared.length > 0 ? declared : supportedTables(product)) {
    const table = await maker.make(request);
    // A package lists the declared tables among its files, so each is written even if it is empty.
    if (table && (table.rowCount > 0 || request.declaredAt))
      files.push({ path: `tables/${request.name}.html`, chunks: [Buffer.from(tablePage(benchmark, table))] });
  }
  return files;
}

/** Looks up what a table is made from, and reports what is missing at the call that declares the table. */
class TableMaker {
  readonly #product: CompiledProduct;
  readonly #cells: RuleCells;
  /** With those that no profile selects. */
  readonly #rules: readonly Rule[];
  readonly #documents = new Map<string, DisaDocument | undefined>();

  constructor(product: CompiledProduct) {
    this.#product = product;
    this.#cells = new RuleCells(product.resolution.sources.variables.byId);
    this.#rules = rulesById(product.resolution);
  }

  async make(request: TableRequest): Promise<Table | undefined> {
    const { resolution, benchmark } = this.#product;
    const cells = this.#cells;
    switch (request.kind) {
      case "cces":
        return cceTable(cells, this.#rules);
      case "all-references":
        return allReferencesTable(this.#rules);
      case "references":
        this.#checkReferenceType(request, request.type);
        return referenceTable(cells, this.#rules, request.type);
      case "profile-references": {
        this.#checkReferenceType(request, request.type);
        const profile = this.#profile(request, request.profile);
        return profile && profileReferenceTable(cells, this.#rulesOf(profile), profile, request.type);
      }
      case "test-info": {
        const profile = this.#profile(request, request.profile);
        return profile && testInfoTable(cells, this.#rulesOf(profile), profile);
      }
      case "stig":
      case "stig-manual": {
        const wanted = `disa-stig-${benchmark.product.id}-v*r*-xccdf-manual.xml`;
        const stig = await this.#document(request, stigFile(resolution.session), wanted);
        if (request.kind === "stig-manual") return stig && manualStigTable(stig);
        const profile = resolution.profiles.find(({ id }) => id === STIG_PROFILE);
        return stig && stigTable(cells, stig, rulesById(benchmark), profile);
      }
      case "srg-map":
      case "srg-map-flat": {
        const srg = await this.#document(request, srgFile(resolution.session), "disa-os-srg-v*r*.xml");
        const profile = this.#profile(request, STIG_PROFILE);
        const table = request.kind === "srg-map" ? srgTable : flatSrgTable;
        return srg && profile && table(cells, srg, this.#rulesOf(profile), profile);
      }
    }
  }

  #rulesOf(profile: ResolvedProfile): Rule[] {
    return this.#rules.filter(({ id }) => profile.rules.has(id));
  }

  /** A hidden profile can have tables too. */
  #profile({ declaredAt }: TableRequest, id: string): ResolvedProfile | undefined {
    const { session, profiles } = this.#product.resolution;
    const profile = profiles.find((candidate) => candidate.id === id);
    if (profile) return profile;
    const message = `"${this.#product.benchmark.product.id}" has no profile "${id}" to make this table from`;
    session.report(
      error(
        "unknown-profile",
        message,
        declaredAt,
        didYouMean(
          id,
          profiles.map((other) => other.id),
        ),
      ),
    );
    return undefined;
  }

  #checkReferenceType({ declaredAt }: TableRequest, type: string): void {
    const { session, sources } = this.#product.resolution;
    const known = Object.keys(sources.product.referenceUris);
    if (known.includes(type) || this.#rules.some(({ references }) => Object.hasOwn(references, type))) return;
    session.report(error("unknown-reference", `no reference "${type}"`, declaredAt, didYouMean(type, known)));
  }

  async #document(
    { declaredAt }: TableRequest,
    file: string | undefined,
    wanted: string,
  ): Promise<DisaDocument | undefined> {
    const { session } = this.#product.resolution;
    if (file === undefined) {
      const message = `this table is made from DISA's ${wanted}, which is not in ${session.layout.references}`;
      session.report(error("missing-file", message, declaredAt));
      return undefined;
    }
    if (!this.#documents.has(file)) this.#documents.set(file, await session.run(disaDocumentUnit, file));
    return this.#documents.get(file);
  }
}

function rulesById(members: Members): Rule[] {
  return rulesIn(members).sort((a, b) => (a.id < b.id ? -1 : 1));
}
