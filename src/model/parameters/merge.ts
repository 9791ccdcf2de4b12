/**
 * Layered parameters, with the semantics of reclass. A reference sees the final tree, and a later mapping may
 * merge over what a reference gives, so neither merging nor substituting can come first: each key is merged
 * when it is first asked for.
 */
import { type Data, type Fields, isList, isMapping } from "../../base/data.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { parseReferences, type StringPart } from "./references.ts";
import { addSettings, inForce, type ParameterSetting, type Slot } from "./slot.ts";
import {
  ParameterError,
  type ParameterPlace,
  type ParameterProblem,
  type ParameterSource,
} from "./source.ts";

/** The value of a key, merged one level deep: the keys of a mapping are still unmerged slots. */
type ShallowValue<S extends ParameterSource> =
  | { readonly kind: "mapping"; readonly slots: Map<string, Slot<S>> }
  | { readonly kind: "list"; readonly items: Data[] }
  | { readonly kind: "scalar"; readonly value: Data };

/** A few references that each double the one before would otherwise fill the memory. */
const MAX_WORK = 2_000_000;
const MAX_CHAIN = 100;

/** Its methods throw a `ParameterError`. */
export class Parameters<S extends ParameterSource> {
  readonly warnings: ParameterProblem<S>[] = [];
  readonly #root = new Map<string, Slot<S>>();
  readonly #shallowValues = new Map<Slot<S>, ShallowValue<S>>();
  readonly #values = new Map<Slot<S>, Data>();
  /** The references being followed, outermost first, each with the key that holds it. */
  readonly #chain: { readonly holder: Slot<S>; readonly at: ParameterPlace<S> }[] = [];
  #work = 0;

  /** The sources come lowest first. */
  constructor(sources: readonly S[]) {
    for (const source of sources) addSettings(this.#root, "", { source, path: [], value: source.data });
  }

  all(): Fields {
    return this.#valuesOf(this.#root);
  }

  /** A key's final value, and its settings from every source. */
  find(path: readonly string[]): { value: Data; settings: readonly ParameterSetting<S>[] } | undefined {
    const { slot } = this.#walk(path);
    return slot && { value: this.#valueOf(slot), settings: slot.settings };
  }

  /**
   * The slot at a path. If a step does not exist, `near` has the path with each existing key in its place, to
   * suggest.
   */
  #walk(path: readonly string[]): { slot?: Slot<S>; near: string[] } {
    let slot: Slot<S> | undefined;
    for (const [depth, key] of path.entries()) {
      const shallow = slot && this.#shallowValueOf(slot);
      if (shallow && shallow.kind !== "mapping") return { near: [] };
      const slots = shallow?.slots ?? this.#root;
      slot = slots.get(key);
      if (!slot) return { near: [...slots.keys()].map((other) => path.with(depth, other).join(":")) };
    }
    return { slot, near: [] };
  }

  #valuesOf(slots: ReadonlyMap<string, Slot<S>>): Fields {
    return Object.fromEntries([...slots].map(([key, slot]) => [key, this.#valueOf(slot)]));
  }

  #valueOf(slot: Slot<S>): Data {
    let value = this.#values.get(slot);
    if (value === undefined) {
      const shallow = this.#shallowValueOf(slot);
      if (shallow.kind === "mapping") value = this.#valuesOf(shallow.slots);
      else value = shallow.kind === "list" ? shallow.items : shallow.value;
      this.#values.set(slot, value);
    }
    return value;
  }

  #shallowValueOf(slot: Slot<S>): ShallowValue<S> {
    const known = this.#shallowValues.get(slot);
    if (known) return known;
    let shallow: ShallowValue<S> = { kind: "scalar", value: null };
    let previous: ParameterSetting<S> | undefined;
    // A reference to a missing key is no error if a later scalar replaces it, since its value would not be used.
    let brokenReference: unknown;
    for (const written of inForce(slot)) {
      let setting: ParameterSetting<S>;
      try {
        setting = this.#substitute(slot, written);
      } catch (cause) {
        if (!(cause instanceof ParameterError) || cause.problem.code !== "parameter-reference") throw cause;
        brokenReference ??= cause;
        continue;
      }
      if (brokenReference && kindOf(setting.value) !== "scalar") throw brokenReference;
      brokenReference = undefined;
      shallow = this.#merge(slot, shallow, setting, previous);
      previous = setting;
    }
    if (brokenReference) throw brokenReference;
    this.#shallowValues.set(slot, shallow);
    return shallow;
  }

  #merge(
    slot: Slot<S>,
    below: ShallowValue<S>,
    setting: ParameterSetting<S>,
    previous?: ParameterSetting<S>,
  ): ShallowValue<S> {
    const { value } = setting;
    const kind = kindOf(value);
    this.#spend(1, setting);
    if (previous && previous.value !== null && value !== null && kind !== below.kind) {
      throw new ParameterError({
        code: "parameter-type",
        message: `the parameter "${slot.name}" is a ${below.kind}, and a ${kind} cannot merge over it`,
        at: setting,
        notes: ['to replace it, put "~" before its key'],
        related: [[`it is a ${below.kind}`, previous]],
      });
    }
    if (isList(value))
      return {
        kind: "list",
        items: this.#append(slot, below.kind === "list" ? below.items : [], setting, value),
      };
    if (kind === "scalar") return { kind, value };
    const slots = below.kind === "mapping" ? below.slots : new Map<string, Slot<S>>();
    addSettings(slots, slot.name, setting);
    return { kind: "mapping", slots };
  }

  #append(slot: Slot<S>, earlier: Data[], setting: ParameterSetting<S>, added: readonly Data[]): Data[] {
    if (setting.resolved) return [...earlier, ...added];
    let items = [...earlier];
    for (const [index, written] of added.entries()) {
      const sign = typeof written === "string" ? /^\\?~/.exec(written)?.[0] : undefined;
      const value = sign ? String(written).slice(1) : written;
      const at = { source: setting.source, path: [...setting.path, index] };
      const item = this.#valueOf({ name: slot.name, settings: [{ ...at, value }] });
      if (sign !== "~") {
        items.push(item);
        continue;
      }
      const kept = items.filter((other) => asText(other) !== asText(item));
      if (kept.length === items.length) {
        this.warnings.push({
          code: "parameter-removal",
          message: `"${slot.name}" has no item "${asText(item)}" to remove`,
          at,
          notes: ['for an item that starts with a tilde, write "\\~"'],
        });
      }
      items = kept;
    }
    return items;
  }

  /** A string that is one reference takes on the type of its target. */
  #substitute(holder: Slot<S>, setting: ParameterSetting<S>): ParameterSetting<S> {
    if (setting.resolved || typeof setting.value !== "string") return setting;
    const parts = parseReferences(setting.value);
    if (!parts) {
      const message = 'a "${" is empty, or has no "}"';
      const notes = ['for the characters themselves, write "\\${"'];
      throw new ParameterError({ code: "parameter-syntax", message, at: setting, notes });
    }
    const evaluate = (part: StringPart, depth: number): Data => {
      if (depth > MAX_CHAIN) this.#spend(Infinity, setting);
      return typeof part === "string" ? part : this.#follow(holder, setting, join(part, depth + 1));
    };
    const join = (some: readonly StringPart[], depth: number): string =>
      some.map((part) => asText(evaluate(part, depth))).join("");
    const [only] = parts.length === 1 ? parts : [];
    return { ...setting, value: only === undefined ? join(parts, 0) : evaluate(only, 0), resolved: true };
  }

  #follow(holder: Slot<S>, at: ParameterPlace<S>, name: string): Data {
    const start = this.#chain.findIndex((link) => link.holder.name === holder.name);
    if (start >= 0) {
      const loop = this.#chain.slice(start);
      const names = [...loop.map((link) => link.holder.name), holder.name];
      throw new ParameterError({
        code: "parameter-cycle",
        message: `parameters refer to each other in a cycle: ${names.join(" -> ")}`,
        at,
        related: loop.slice(1).map((link) => [`"${link.holder.name}" is set`, link.at]),
      });
    }
    if (this.#chain.length >= MAX_CHAIN) this.#spend(Infinity, at);
    this.#chain.push({ holder, at });
    try {
      const { slot, near } = this.#walk(name.split(":"));
      if (!slot) {
        const message = `no parameter "${name}"`;
        throw new ParameterError({ code: "parameter-reference", message, at, notes: didYouMean(name, near) });
      }
      const value = this.#valueOf(slot);
      this.#spend(asText(value).length, at);
      return value;
    } finally {
      this.#chain.pop();
    }
  }

  /** Counts work against the limit. `Infinity` fails at once, and makes every later merge fail too. */
  #spend(work: number, at: ParameterPlace<S>): void {
    if ((this.#work += work) <= MAX_WORK) return;
    const message = "the references of the parameters go too deep, or expand to too much";
    throw new ParameterError({ code: "parameter-limit", message, at });
  }
}

function kindOf(value: Data): ShallowValue<ParameterSource>["kind"] {
  return isList(value) ? "list" : isMapping(value) ? "mapping" : "scalar";
}

/** A resolved value as a part of a longer string. */
function asText(value: Data): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}
