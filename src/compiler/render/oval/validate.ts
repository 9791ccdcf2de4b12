// Holds an entity against OVAL's XML schemas. The scanner does the same, and refuses the whole stream for one mistake.
import { didYouMean, nearest } from "../../../base/diagnostics/suggest.ts";
import { OVAL_NAMESPACES } from "../../../model/namespaces.ts";
import { elementsOf, type ParsedElement } from "../../../syntax/xml/fragment.ts";
import { localName } from "../../../syntax/xml/nodes.ts";
import type { ChildRule, ContentModel, Misfit } from "./content-model.ts";
import { oneOf, quoted, type FaultList, type Spot } from "./faults.ts";
import { unmetRule, type ValueRule } from "./schema-values.ts";
import {
  entityElements,
  familyOf,
  familyOfNamespace,
  nameInFamily,
  namespaceOfFamily,
  typeNamed,
  type ElementType,
} from "./schema.ts";

const XSI = OVAL_NAMESPACES["xmlns:xsi"];
const XML = "http://www.w3.org/XML/1998/namespace";

/** The offset of an element that stands for none of the author's. It is valid as it is made, and is not looked into. */
export const MADE_BY_BUILD = -1;

/** What the prefixes mean at some element. */
class Prefixes {
  static readonly PREDEFINED = new Prefixes({ ...OVAL_NAMESPACES, "xmlns:xml": XML });
  readonly #declarations: Readonly<Record<string, string | undefined>>;
  readonly #names = new Map<string, string | undefined>();

  constructor(declarations: Readonly<Record<string, string | undefined>>) {
    this.#declarations = declarations;
  }

  within({ attributes }: ParsedElement): Prefixes {
    for (const key in attributes)
      if (isDeclaration(key)) return new Prefixes({ ...this.#declarations, ...attributes });
    return this;
  }

  namespaceOf(name: string): string | undefined {
    const colon = name.indexOf(":");
    return this.#declarations[colon < 0 ? "xmlns" : `xmlns:${name.slice(0, colon)}`];
  }

  /** "unix.file_test" for <unix:file_test>. Nothing, if the element is in none of OVAL's namespaces. */
  schemaName(node: ParsedElement): string | undefined {
    const known = this.#names.get(node.name);
    if (known) return known;
    const family = familyOfNamespace(this.namespaceOf(node.name) ?? "");
    const name = family && `${family}.${localName(node)}`;
    this.#names.set(node.name, name);
    return name;
  }

  /** How to write an element here. */
  tagOf(name: string): string {
    const namespace = namespaceOfFamily(familyOf(name));
    const keys = Object.keys(this.#declarations).filter(isDeclaration);
    const key = keys.find((each) => this.#declarations[each] === namespace);
    if (key === undefined) return `<${nameInFamily(name)} xmlns="${namespace}">`;
    return `<${key === "xmlns" ? "" : `${key.slice("xmlns:".length)}:`}${nameInFamily(name)}>`;
  }
}

const isDeclaration = (key: string): boolean => key === "xmlns" || key.startsWith("xmlns:");

/** Returns its name in the schema, such as "unix.file_test", if it has one. */
export function validateEntity(
  node: ParsedElement,
  mayDeclarePrefixes: boolean,
  faults: FaultList,
): string | undefined {
  return new Validator(faults, mayDeclarePrefixes).entity(node);
}

class Validator {
  readonly #faults: FaultList;
  /** Few entities declare a prefix, and looking for one on each element takes time. */
  readonly #declaresPrefixes: boolean;

  constructor(faults: FaultList, declaresPrefixes: boolean) {
    this.#faults = faults;
    this.#declaresPrefixes = declaresPrefixes;
  }

  entity(node: ParsedElement): string | undefined {
    const prefixes = this.#declaresPrefixes ? Prefixes.PREDEFINED.within(node) : Prefixes.PREDEFINED;
    const name = prefixes.schemaName(node);
    const type = name ? typeNamed(name) : undefined;
    if (type) {
      this.#element(node, type, prefixes);
      return name;
    }
    if (this.#hasPrefix({ node }, node.name, prefixes))
      this.#refuse({ node }, `OVAL has no <${node.name}>`, suggestion(node, entityElements(), prefixes));
    return undefined;
  }

  #element(node: ParsedElement, type: ElementType, prefixes: Prefixes, rule?: ChildRule): void {
    const isNil = this.#attributes(node, type, prefixes, rule);
    const [first] = node.children;
    if (type.children && !isNil) return this.#children(node, type.children, prefixes, rule);
    const inner =
      typeof first === "string" && node.children.length === 1 ? undefined : elementsOf(node.children)[0];
    if (inner) {
      const notes = type.text ? ['to write "<" in text, use "&lt;"'] : [];
      this.#refuse(
        { node: inner },
        `<${node.name}> cannot hold <${inner.name}>, or any other element`,
        notes,
      );
    } else if (type.text && !isNil) {
      const text = typeof first === "string" ? first : "";
      if (text || !rule?.defaulted) this.#value(node, undefined, type.text, text);
    } else if (first !== undefined) {
      const why = isNil ? ", as it has xsi:nil" : "";
      this.#refuse({ node }, `<${node.name}> must be empty${why}`, ["not even white space may stand in it"]);
    }
  }

  /** Returns whether the element is nil. */
  #attributes(node: ParsedElement, type: ElementType, prefixes: Prefixes, rule?: ChildRule): boolean {
    const { attributes } = node;
    let isNil = false;
    let meant: string | undefined;
    for (const attribute in attributes) {
      const value = attributes[attribute];
      if (value === undefined) continue;
      const allowed = type.attributes.get(attribute);
      if (allowed) this.#value(node, attribute, allowed, value);
      else if (isDeclaration(attribute)) this.#declaration(node, attribute, value);
      else if (attribute.includes(":") && prefixes.namespaceOf(attribute) === XSI)
        isNil = this.#instanceAttribute(node, attribute, value, rule) || isNil;
      else if (this.#hasPrefix({ node, attribute }, attribute, prefixes)) {
        const names = [...type.attributes.keys(), ...(rule?.nillable ? ["xsi:nil"] : [])];
        meant = names.find((name) => name === `xsi:${attribute}`) ?? nearest(attribute, names);
        const hint = meant ? `did you mean "${meant}"?` : `it may have ${oneOf(names) || "none"}`;
        this.#refuse({ node, attribute }, `<${node.name}> has no attribute "${attribute}"`, [hint]);
      }
    }
    for (const key of type.required) {
      if (attributes[key] !== undefined || key === meant) continue;
      const choices = type.attributes.get(key)?.oneOf?.map((choice) => `${key}="${choice}"`);
      this.#refuse(
        { node },
        `<${node.name}> needs the attribute "${key}"`,
        choices && [`add ${oneOf(choices)}`],
      );
    }
    return isNil;
  }

  #declaration(node: ParsedElement, attribute: string, namespace: string): void {
    const isReserved = attribute === "xmlns:xmlns" || (attribute === "xmlns:xml") !== (namespace === XML);
    if (isReserved || (namespace === "" && attribute !== "xmlns"))
      this.#refuse({ node, attribute }, `XML does not allow ${attribute}=${quoted(namespace)}`);
  }

  /** One of the attributes that XML Schema itself defines. Returns whether it makes the element nil. */
  #instanceAttribute(node: ParsedElement, attribute: string, value: string, rule?: ChildRule): boolean {
    const name = attribute.slice(attribute.indexOf(":") + 1);
    if (name === "schemaLocation" || name === "noNamespaceSchemaLocation") return false;
    if (name !== "nil" || !rule?.nillable) {
      const notes = rule?.nillable ? didYouMean(attribute, ["xsi:nil"]) : [];
      this.#refuse({ node, attribute }, `<${node.name}> cannot have ${attribute}`, notes);
      return false;
    }
    this.#value(node, attribute, { form: "boolean" }, value);
    const isNil = ["true", "1"].includes(value.trim());
    if (isNil && value !== "true") {
      const message = `OpenSCAP does not take ${attribute}=${quoted(value)} for nil; write "true"`;
      this.#faults.warn({ node, attribute }, "oval-scanner", message);
    }
    return isNil;
  }

  #value(node: ParsedElement, attribute: string | undefined, rule: ValueRule, value: string): void {
    const unmet = unmetRule(rule, value);
    if (!unmet) return;
    const subject = attribute ?? `the text of <${node.name}>`;
    this.#refuse({ node, attribute }, `${subject} must be ${unmet.what}, not ${quoted(value)}`, unmet.notes);
  }

  #children(node: ParsedElement, model: ContentModel, outer: Prefixes, rule?: ChildRule): void {
    const names: string[] = [];
    for (const child of node.children) {
      if (typeof child === "string") {
        if (/[^ \t\r\n]/.test(child))
          this.#refuse(
            { node },
            `<${node.name}> holds elements, and cannot hold the text ${quoted(child.trim())}`,
          );
        continue;
      }
      const prefixes = this.#declaresPrefixes ? outer.within(child) : outer;
      const childRule = model.rules.get(prefixes.schemaName(child) ?? "");
      const type = childRule && typeNamed(childRule.type);
      names.push(childRule?.name ?? "");
      if (child.offset === MADE_BY_BUILD) continue;
      if (type) this.#element(child, type, prefixes, childRule);
      else if (this.#hasPrefix({ node: child }, child.name, prefixes)) {
        const allowed = [...model.rules.keys()];
        const notes = suggestion(child, allowed, prefixes);
        if (notes.length === 0) notes.push(`it may hold ${listOf(allowed, prefixes)}`);
        this.#refuse({ node: child }, `<${child.name}> cannot stand in <${node.name}>`, notes);
      }
    }
    // A misspelt child would be reported a second time, as a missing one.
    const misfit = names.includes("") ? undefined : model.misfit(names);
    if (misfit) this.#misfit(node, misfit, outer);
    if (rule?.distinctFields) this.#distinctFields(node);
  }

  #misfit(node: ParsedElement, misfit: Misfit, prefixes: Prefixes): void {
    const child = elementsOf(node.children)[misfit.at];
    const [parent, tag] = [`<${node.name}>`, `<${child?.name}>`];
    const spot = { node: child ?? node };
    if (misfit.reason === "missing")
      return this.#refuse(
        spot,
        `${parent} needs ${listOf(misfit.anyOf, prefixes)}${child ? ` before ${tag}` : ""}`,
      );
    const notes = [`here it may hold ${listOf(misfit.expected, prefixes) || "nothing more"}`];
    if (misfit.reason === "too many") return this.#refuse(spot, `${parent} has one ${tag} too many`, notes);
    const other = prefixes.tagOf(misfit.other);
    if (misfit.reason === "excluded")
      this.#refuse(spot, `${parent} cannot hold both ${other} and ${tag}`, notes);
    else this.#refuse(spot, `${tag} must come ${misfit.reason === "too late" ? "before" : "after"} ${other}`);
  }

  #distinctFields(record: ParsedElement): void {
    const seen = new Set<string | undefined>();
    for (const node of elementsOf(record.children)) {
      const { name } = node.attributes;
      if (name !== undefined && seen.has(name))
        this.#refuse({ node, attribute: "name" }, `<${record.name}> has two fields named "${name}"`);
      seen.add(name);
    }
  }

  /** Reports a prefix that is not declared. */
  #hasPrefix(spot: Spot, name: string, prefixes: Prefixes): boolean {
    if (!name.includes(":") || prefixes.namespaceOf(name) !== undefined) return true;
    const subject = spot.attribute ? `"${name}"` : `<${name}>`;
    const message = `the prefix of ${subject} is not declared; "ind", "unix" and "linux" need no declaration`;
    this.#refuse(spot, message, didYouMean(name.split(":")[0] ?? "", ["ind", "unix", "linux", "xsi"]));
    return false;
  }

  #refuse(spot: Spot, message: string, notes: readonly string[] = []): void {
    this.#faults.error(spot, "oval-schema", message, notes);
  }
}

/** `<oval:notes>` is left out, as `<notes>` serves as well. */
function listOf(names: readonly string[], prefixes: Prefixes): string {
  return oneOf(names.filter((name) => name !== "common.notes").map((name) => prefixes.tagOf(name)));
}

/** The element that was meant: the same name in another family, or else a name that is spelt almost alike. */
function suggestion(node: ParsedElement, candidates: readonly string[], prefixes: Prefixes): string[] {
  const family = familyOf(prefixes.schemaName(node) ?? "");
  const usual = ["core", "independent", "unix", "linux"];
  const rank = (name: string): number =>
    familyOf(name) === family ? 0 : usual.includes(familyOf(name)) ? 1 : 2;
  const likely = candidates.toSorted((a, b) => rank(a) - rank(b));
  const names = likely.map(nameInFamily);
  const name = names.includes(localName(node)) ? localName(node) : nearest(localName(node), names);
  const meant = likely[names.indexOf(name ?? "")];
  return meant ? [`did you mean ${prefixes.tagOf(meant)}?`] : [];
}
