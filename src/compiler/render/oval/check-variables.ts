// Whether the variables suit the entities that read them: their datatypes, and their values where those are known.
import type { OvalEntity, OvalUse } from "../../../model/benchmark.ts";
import { within, type Variable } from "../../../model/content.ts";
import { ovalId, ovalName } from "../../../model/ids.ts";
import type { ResolvedProfile } from "../../../model/resolved.ts";
import { placeOf } from "../../../tree/read/document.ts";
import type { Resolution } from "../../resolve/product.ts";
import { datatypeInStream } from "../variables.ts";
import { operationProblem, PATTERN_MATCH, unmetForm } from "./datatypes.ts";
import { oneOf, quoted } from "./faults.ts";
import type { Finding, OvalDocument, Where } from "./findings.ts";
import { GAP, KnownValues, type KnownValue, type ValueSource } from "./known-values.ts";
import { patternsUnit } from "./patterns.ts";

type Comparison = Extract<OvalUse, { as: "value" }>;
type Other = NonNullable<Finding["others"]>[number];

export function checkVariables(
  resolution: Resolution,
  document: OvalDocument,
  profiles: readonly ResolvedProfile[],
): Promise<Finding[]> {
  return new VariableChecker(resolution, document, profiles).check();
}

/** True if a test names the state. Other states are filters. */
export function isTested({ entities }: OvalDocument, state: OvalEntity): boolean {
  return entities.some(({ id, refs }) => id.endsWith(":tst:1") && refs.includes(state.id));
}

class VariableChecker {
  readonly #resolution: Resolution;
  readonly #document: OvalDocument;
  readonly #profiles: readonly ResolvedProfile[];
  readonly #values: KnownValues;
  readonly #findings: Finding[] = [];
  readonly #patterns: { entity: OvalEntity; value: KnownValue; reader: Where }[] = [];

  constructor(resolution: Resolution, document: OvalDocument, profiles: readonly ResolvedProfile[]) {
    this.#resolution = resolution;
    this.#document = document;
    this.#profiles = profiles;
    this.#values = new KnownValues(document.index, (entity) => this.#exportedTo(entity));
  }

  async check(): Promise<Finding[]> {
    const { index, entities } = this.#document;
    for (const entity of entities) {
      if (entity.datatype) this.#ownValues(entity);
      for (const use of entity.uses ?? []) {
        const variable = index.get(entity.refs[use.ref] ?? "");
        if (!variable?.datatype) continue;
        if (use.as === "value") this.#comparison(entity, use, variable);
        else if (use.as === "number") this.#operand(entity, use, variable);
      }
    }
    await this.#checkPatterns();
    return this.#findings;
  }

  #exportedTo({ id, externalType }: OvalEntity): Variable | undefined {
    if (!externalType) return undefined;
    const { variables, renames } = this.#resolution.sources;
    return variables.byId.get(renames?.variable(ovalName(id)) ?? ovalName(id));
  }

  #datatypeOf(variable: OvalEntity): string {
    return datatypeInStream(variable.datatype ?? "string", this.#exportedTo(variable));
  }

  #comparison(entity: OvalEntity, use: Comparison, variable: OvalEntity): void {
    const declared = this.#datatypeOf(variable);
    // A test compares by the variable's datatype. An object or a filter compares by its own.
    const differs = declared !== use.datatype;
    const datatype = differs && isTested(this.#document, entity) ? declared : use.datatype;
    const where: Where = () => this.#document.index.placeAt(entity.id, use.offset);
    const found = { entity, code: "oval-datatype", where } as const;

    const problem = operationProblem(datatype, use.operation);
    if (problem) {
      const others = differs ? this.#declaration(variable) : [];
      this.#findings.push({ ...found, ...problem, severity: "error", others });
      return;
    }
    // Where the options changed the datatype, `reconcileTypes` has said so.
    if (differs && variable.datatype !== use.datatype) {
      const message = `the datatype here is ${use.datatype}, and that of "${ovalName(variable.id)}" is ${declared}`;
      const notes = [`OpenSCAP compares the values as ${datatype}`];
      this.#findings.push({
        ...found,
        severity: "warning",
        message,
        notes,
        others: this.#declaration(variable),
      });
    }
    if (use.operation === PATTERN_MATCH) {
      for (const value of this.#values.of(variable))
        if (value.sources.length > 0) this.#patterns.push({ entity, value, reader: where });
    } else if (datatype !== "string") this.#forms(entity, variable, datatype, where);
  }

  #operand(entity: OvalEntity, { offset }: OvalUse, variable: OvalEntity): void {
    const datatype = this.#datatypeOf(variable);
    if (datatype === "int" || datatype === "float") return;
    this.#findings.push({
      entity,
      severity: "warning",
      code: "oval-datatype",
      message: `<arithmetic> needs an int or a float, and "${ovalName(variable.id)}" is of the datatype ${datatype}`,
      where: () => this.#document.index.placeAt(entity.id, offset),
      others: this.#declaration(variable),
    });
  }

  #declaration(variable: OvalEntity): Other[] {
    const { index } = this.#document;
    const datatype = this.#datatypeOf(variable);
    const words = `"${ovalName(variable.id)}" is declared as ${variable.datatype}`;
    const others: Other[] = [[words, () => index.placeOf(variable.id)]];
    const unfit = this.#values.of(variable).find(({ text }) => unmetForm(variable.datatype ?? "", text));
    const [source] = unfit?.sources ?? [];
    if (source && datatype !== variable.datatype)
      others.push([`it is read as a ${datatype}, because of the option`, this.#whereIs(source)]);
    return others;
  }

  async #checkPatterns(): Promise<void> {
    if (this.#patterns.length === 0) return;
    const texts = this.#patterns.map(({ value }) => value.text);
    const problems = await this.#resolution.session.run(patternsUnit, texts);
    for (const [at, { entity, value, reader }] of this.#patterns.entries()) {
      if (!problems?.[at]) continue;
      const message = `the regular expression ${quoted(value.text)} does not compile: ${problems[at]}`;
      const notes = value.gaps ? [`"${GAP}" stands for text from the scanned system`] : [];
      this.#badValue({ entity, code: "oval-pattern", message, notes }, value, reader);
    }
  }

  /** Without a reader, the values are only held against the variable's own datatype. */
  #forms(entity: OvalEntity, variable: OvalEntity, datatype: string, reader?: Where): void {
    for (const value of this.#values.of(variable)) {
      const form = !value.gaps && unmetForm(datatype, value.text);
      if (!form) continue;
      const message = `a value of the datatype ${datatype} must be ${form}, not ${quoted(value.text)}`;
      const found = { entity, code: "oval-datatype", message, others: this.#declaration(variable) } as const;
      // An object or a filter does not mind white space after a number.
      const isPadded = /^(int|float)$/.test(datatype) && !unmetForm(datatype, value.text.trim());
      this.#badValue(found, value, isPadded && !isTested(this.#document, entity) ? undefined : reader);
    }
  }

  #ownValues(variable: OvalEntity): void {
    const datatype = this.#datatypeOf(variable);
    if (datatype !== "string") this.#forms(variable, variable, datatype);
    const { externalType, values } = variable;
    if (!externalType || !values || !("anyOf" in values)) return;
    const possible = values.anyOf.flatMap((each) => ("text" in each ? each.text : []));
    for (const value of this.#values.of(variable)) {
      if (value.gaps || possible.includes(value.text)) continue;
      const message = `OVAL allows only ${oneOf(possible.map(quoted))} for this variable, not ${quoted(value.text)}`;
      const found = { entity: variable, code: "oval-datatype", message } as const;
      this.#badValue(found, value, () => this.#document.index.placeOf(variable.id));
    }
  }

  /** It is an error if the value is certain, something reads it, and some profile chooses the options in it. */
  #badValue(found: Omit<Finding, "severity" | "where">, value: KnownValue, reader?: Where): void {
    const [first, ...rest] = value.sources.toSorted(
      (a, b) => Number("selector" in b) - Number("selector" in a),
    );
    if (!first) return;
    const breaksScan = reader && value.gaps !== "text" && this.#isChosen(found.entity, value);
    const files = new Map(
      rest.filter(({ entity }) => entity !== first.entity).map((each) => [each.entity, each]),
    );
    this.#findings.push({
      ...found,
      severity: breaksScan ? "error" : "warning",
      where: this.#whereIs(first),
      others: [
        ...[...files.values()].map((source): Other => ["another part of it is", this.#whereIs(source)]),
        ...(reader ? [["it is read", reader] as const] : []),
        ...(found.others ?? []),
      ],
    });
  }

  #isChosen(entity: OvalEntity, { sources }: KnownValue): boolean {
    const options = sources.filter((source) => "selector" in source);
    if (options.length === 0) return true;
    return this.#profiles.some(
      (profile) =>
        options.every(({ variable, selector }) => selectorIn(profile, variable) === selector) &&
        this.#document.index.closure([...profile.rules].map((id) => ovalId("def", id))).includes(entity),
    );
  }

  #whereIs(source: ValueSource): Where {
    if ("offset" in source) return () => this.#document.index.placeAt(source.entity.id, source.offset);
    return async () =>
      placeOf(this.#resolution.session, within(source.variable.origin, "options", source.selector));
  }
}

/** Without a default, the scanner takes the first option. */
function selectorIn(profile: ResolvedProfile, { id, options }: Variable): string | undefined {
  const fallback = options.find(({ selector }) => selector === "default") ?? options[0];
  return profile.variables.get(id) ?? fallback?.selector;
}
