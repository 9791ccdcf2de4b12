/** Turns what the Jinja engine finds suspicious in a render into warnings. */
import { distance } from "fastest-levenshtein";
import type { Fields } from "../../base/data.ts";
import { formatLocation, warning, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { isSlipOf } from "../../base/diagnostics/slip.ts";
import { didYouMean, nearest } from "../../base/diagnostics/suggest.ts";
import type { Suspicion, UnknownName, Watcher } from "../../syntax/jinja/index.ts";
import { globalOf, type Reader } from "../reader.ts";
import { callNotes, withExcerpt } from "./jinja-places.ts";

/** A name that is more edits than this from a known one may well be another product's property. */
const MAX_SLIP = 2;
const ANSIBLE_FILE = /(?:^|\/)ansible(?:\/[^/]+|\.template)$/;

/** Collects the suspicions of one render of a file. They become warnings only if its text is used. */
export class RenderWatcher implements Watcher {
  readonly writesJinja: boolean;
  readonly #reader: Reader;
  readonly #context: Fields;
  readonly #suspicions: Suspicion[] = [];

  constructor(reader: Reader, file: string, context: Fields) {
    this.writesJinja = ANSIBLE_FILE.test(file);
    this.#reader = reader;
    this.#context = context;
  }

  /** Not through `reader.global`, as the file does not look the name up, and so cannot be said to miss it. */
  supplies(name: string, isCall: boolean): boolean {
    const { reads, scope } = this.#reader;
    if (Object.hasOwn(this.#context, name)) return true;
    reads.add(`global:${name}`);
    if (isCall) reads.add(`macro:${name}`);
    return globalOf(scope, name) !== undefined || (isCall && scope.tree.macros.find(name) !== undefined);
  }

  suspect(suspicion: Suspicion): void {
    this.#suspicions.push(suspicion);
  }

  warnings(isOptional?: (name: string) => boolean): Diagnostic[] {
    if (this.#suspicions.length === 0) return [];
    return this.#suspicions
      .filter(({ unknown }) => !unknown || !isOptional?.(unknown.name))
      .filter(({ unknown, onlyIfMisspelt }) => !onlyIfMisspelt || (unknown && this.#isSlip(unknown)))
      .map((suspicion) => this.#explain(suspicion));
  }

  #explain({
    kind: code,
    message,
    length,
    notes,
    locate,
    unknown,
    mayDependOnProduct,
  }: Suspicion): Diagnostic {
    const { cause, use } = locate();
    const { at, calls } = cause;
    const meant = unknown && this.#nearest(unknown);
    const isPassedOn = use && (use.at.file !== at.file || use.at.line !== at.line);
    const found = warning(code, message, { ...withExcerpt(this.#reader, at), length }, [
      ...notes,
      ...(meant ? didYouMean(unknown.name, [meant]) : []),
      ...(isPassedOn ? [`it is used at ${formatLocation(use.at)}`] : []),
      ...callNotes(isPassedOn && use.calls.length > calls.length ? use.calls : calls),
    ]);
    // A misspelling is a mistake in every product.
    const isMisspelt = meant && distance(unknown.name, meant) <= MAX_SLIP;
    const rule = mayDependOnProduct && !isMisspelt ? this.#context.rule_id : undefined;
    return typeof rule === "string" ? { ...found, ifBuilt: rule } : found;
  }

  #nearest({ name, known, global }: UnknownName): string | undefined {
    return nearest(name, [...known, ...(global ? this.#suppliedNames() : [])]);
  }

  #isSlip(unknown: UnknownName): boolean {
    const meant = this.#nearest(unknown);
    return meant !== undefined && isSlipOf(unknown.name, meant);
  }

  #suppliedNames(): string[] {
    const reader = this.#reader;
    return [
      ...Object.keys(this.#context),
      ...Object.keys(reader.scope.product ? reader.product("properties") : {}),
    ];
  }
}
