// Writes the table of what OVAL's XML schemas allow: `node scripts/oval-schema.js [FOLDER]`.
// It keeps names, order, numbers and allowed values, and stops at any construct that the table cannot express.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { XMLParser } from "fast-xml-parser";

/** OpenSCAP validates a SCAP 1.3 data stream against this version, whichever version the stream declares. */
export const SCHEMA_FOLDER = "/usr/share/openscap/schemas/oval/5.11.3";
export const TABLE_FILE = fileURLToPath(
  new URL("../src/compiler/render/oval/schema-table.ts", import.meta.url),
);

const BUILT_IN_VALUES = {
  anySimpleType: {},
  string: {},
  anyURI: { form: "uri" },
  boolean: { form: "boolean" },
  float: { form: "float" },
  hexBinary: { form: "hex" },
  integer: { form: "integer" },
  nonNegativeInteger: { form: "integer", min: 0 },
  int: { form: "integer", min: -(2 ** 31), max: 2 ** 31 - 1 },
};
const REPEATS = { "1,1": "", "0,1": "?", "0,unbounded": "*", "1,unbounded": "+" };
const PARTICLES = ["sequence", "choice", "group", "element"];

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  ignoreDeclaration: true,
  parseTagValue: false,
  trimValues: false,
});

/** Elements as `{ tag, text, children, ...attributes }`, each with the schema that it is in. */
function readSchema(file) {
  const schema = {};
  const convert = (nodes) =>
    nodes.flatMap(({ ":@": attributes, ...node }) => {
      const [[name, content]] = Object.entries(node);
      if (name === "#text" || name.startsWith("?")) return [];
      const text = content[0]?.["#text"];
      return { ...attributes, tag: name.split(":").at(-1), text, children: convert(content), schema };
    });
  const [root] = convert(parser.parse(readFileSync(file, "utf8")));
  return Object.assign(schema, root, { family: familyOf(root.targetNamespace) });
}

const familyOf = (namespace) =>
  namespace.split("#")[1] ?? (namespace.endsWith("oval-common-5") ? "common" : "core");
const childOf = (node, ...tags) => node.children.find(({ tag }) => tags.includes(tag));
const childrenOf = (node, ...tags) => node.children.filter(({ tag }) => tags.includes(tag));
const descendantsOf = (node, tag) =>
  node.children.flatMap((child) => (child.tag === tag ? child : descendantsOf(child, tag)));

function expectOnly(node, ...tags) {
  const other = node.children.find(({ tag }) => tag !== "annotation" && !tags.includes(tag));
  if (other) throw new Error(`the table cannot express <${other.tag}> in <${node.tag}>`);
}

/** The top-level declarations of some schemas. */
class Declarations {
  constructor(folder, pattern) {
    const files = readdirSync(folder).filter((file) => pattern.test(file));
    this.all = files.sort().flatMap((file) => readSchema(join(folder, file)).children);
  }

  /** What a name such as "oval-def:set" means where `user` stands. Nothing, if it is outside OVAL. */
  find(user, reference, ...tags) {
    const [prefix, name] = reference.split(":");
    const namespace = user.schema[`xmlns:${prefix}`];
    return this.all.find(
      (node) => node.name === name && tags.includes(node.tag) && node.schema.targetNamespace === namespace,
    );
  }
}

/** Gathers the types that definitions, tests, objects, states and variables need. */
class TypeTable {
  types = {};

  constructor(declarations) {
    this.declarations = declarations;
    for (const node of declarations.all.filter(({ tag }) => tag === "element")) {
      const isEntity = /:(test|object|state|variable)$/.test(node.substitutionGroup ?? "");
      if (isEntity || node.name === "definition") this.globalElement(node);
    }
  }

  /** Adds a type once, and returns its name. */
  add(node, name, describe) {
    const key = `${node.schema.family}.${name}`;
    if (!(key in this.types)) {
      this.types[key] = {};
      this.types[key] = describe();
    }
    return key;
  }

  globalElement(node) {
    return this.add(node, node.name, () =>
      node.type
        ? { base: this.namedType(node, node.type) }
        : this.complexType(childOf(node, "complexType"), node.name),
    );
  }

  namedType(user, reference) {
    const node = this.declarations.find(user, reference, "complexType", "simpleType");
    const name = reference.split(":")[1].replace(/^Entity|Type$/g, "");
    if (node?.tag === "complexType") return this.add(node, name, () => this.complexType(node, name));
    const text = () => ({ text: this.namedValue(user, reference) });
    return this.add(node ?? { schema: { family: "xsd" } }, name, text);
  }

  complexType(node, name) {
    if (node.mixed) throw new Error(`the table cannot express the mixed content of ${name}`);
    const content = childOf(node, "simpleContent", "complexContent");
    const body = content ? childOf(content, "extension", "restriction") : node;
    const facts = {};
    if (content && this.declarations.find(body, body.base, "complexType"))
      facts.base = this.namedType(body, body.base);
    else if (content) facts.text = this.namedValue(body, body.base);

    if (body.tag !== "restriction") expectOnly(body, "attribute", "attributeGroup", ...PARTICLES);
    else if (content.tag === "complexContent") throw new Error(`the table cannot restrict ${name}`);
    else if (childOf(body, "simpleType", "enumeration", "pattern")) facts.text = this.restriction(body, {});

    const attributes = this.attributes(body);
    if (attributes.length > 0) facts.attributes = Object.fromEntries(attributes);
    const particle = childOf(body, ...PARTICLES);
    const children = particle && this.particle(particle, name);
    return children ? { ...facts, children } : facts;
  }

  attributes(holder) {
    return childrenOf(holder, "attribute", "attributeGroup").flatMap((node) => {
      if (node.ref) return this.attributes(this.declarations.find(node, node.ref, "attributeGroup"));
      if (node.use === "prohibited") throw new Error(`the table cannot prohibit ${node.name}`);
      const inline = childOf(node, "simpleType");
      const value = inline ? this.simpleType(inline) : this.namedValue(node, node.type ?? "xsd:string");
      const facts = { ...(node.fixed ? { oneOf: [node.fixed] } : value) };
      if (node.use === "required") facts.required = true;
      return [[node.name, facts]];
    });
  }

  namedValue(user, reference) {
    // The build writes every id itself, in the form that OVAL demands.
    if (reference.endsWith("IDPattern")) return {};
    const node = this.declarations.find(user, reference, "simpleType");
    const value = node ? this.simpleType(node) : BUILT_IN_VALUES[reference.split(":")[1]];
    if (!value) throw new Error(`the table cannot express ${reference}`);
    return value;
  }

  simpleType(node) {
    expectOnly(node, "restriction", "union");
    const body = childOf(node, "restriction", "union");
    if (body.tag === "restriction") return this.restriction(body, this.namedValue(body, body.base));
    const [first, second] = body.memberTypes.split(" ");
    const value = this.namedValue(body, first);
    if (second === "oval:EmptyStringType") return { ...value, orEmpty: true };
    return { oneOf: [...value.oneOf, ...this.namedValue(body, second).oneOf] };
  }

  restriction(node, base) {
    const facets = ["enumeration", "pattern", "minInclusive", "minLength", "fractionDigits"];
    expectOnly(node, "attribute", "simpleType", ...facets);
    const inline = childOf(node, "simpleType");
    const value = { ...(inline ? this.simpleType(inline) : base) };
    const choices = childrenOf(node, "enumeration").map((choice) => choice.value);
    if (choices.length > 0) value.oneOf = choices;
    if (childOf(node, "pattern")) value.pattern = childOf(node, "pattern").value;
    if (childOf(node, "minInclusive")) value.min = Number(childOf(node, "minInclusive").value);
    if (childOf(node, "minLength")) value.form = "filled";
    return value;
  }

  /** In the notation that content-model.ts reads. */
  particle(node, owner) {
    const term = this.term(node, owner);
    const [min, max] = [node.minOccurs ?? "1", node.maxOccurs ?? "1"];
    const repeat = REPEATS[`${min},${max}`];
    if (repeat === "" || term === "") return term;
    const group = /^[^ ]*\w$/.test(term) || /^\([^()]*\)$/.test(term) ? term : `(${term})`;
    if (repeat) return group + repeat;
    if (min === "1" && max === "2") return `${group} ${group}?`;
    if (min === "2" && max === "unbounded") return `${group} ${group}+`;
    throw new Error(`the table cannot express ${min} to ${max} children in ${owner}`);
  }

  term(node, owner) {
    if (node.tag === "element") return this.element(node, owner);
    if (node.tag === "group") {
      const group = this.declarations.find(node, node.ref, "group");
      const describe = () => ({ children: this.particle(childOf(group, ...PARTICLES), group.name) });
      return `%${this.add(group, group.name, describe)}`;
    }
    // The build writes <metadata> itself, and that is the only place where any element may stand.
    expectOnly(node, ...PARTICLES, ...(owner === "Metadata" ? ["any"] : []));
    const terms = childrenOf(node, ...PARTICLES).flatMap((child) => this.particle(child, owner) || []);
    return node.tag === "choice" && terms.length > 1 ? `(${terms.join(" | ")})` : terms.join(" ");
  }

  element(node, owner) {
    // The build changes ids, so no signature that an author writes could hold.
    if (node.ref?.endsWith(":Signature")) return "";
    if (node.ref) {
      const head = this.declarations.find(node, node.ref, "element");
      const substitutes = this.declarations.all.filter((other) => other.substitutionGroup === node.ref);
      const terms = [head, ...substitutes].map((each) => `@${this.globalElement(each)}`);
      return terms.length > 1 ? `(${terms.join(" | ")})` : terms[0];
    }
    const name = `${owner}-${node.name}`;
    const type = node.type
      ? this.namedType(node, node.type)
      : this.add(node, name, () => this.complexType(childOf(node, "complexType"), name));
    const flags = {
      nillable: node.nillable === "true",
      defaulted: node.default !== undefined,
      distinctFields: descendantsOf(node, "field").some(({ xpath }) => xpath === "@name"),
    };
    return [node.name, type, ...Object.keys(flags).filter((flag) => flags[flag])].join(":");
  }
}

/** Each test, with the names of the object, state and item that go with it. */
function testsOf(definitions) {
  const tests = definitions.all.filter(({ substitutionGroup }) => substitutionGroup?.endsWith(":test"));
  return tests.map((test) => {
    const [mapping] = descendantsOf(test, "element_mapping");
    const name = (kind) =>
      (mapping && childOf(mapping, kind)?.text.trim()) ?? test.name.replace(/test$/, kind);
    const { family } = test.schema;
    return { family, test: test.name, object: name("object"), state: name("state"), item: name("item") };
  });
}

function itemFields(tests, items) {
  return tests.flatMap(({ family, object, item }) => {
    const node = items.all.find(({ name, schema }) => name === item && schema.family === family);
    if (!node) return [];
    const fields = descendantsOf(node, "element").map(({ name, type }) =>
      type?.endsWith("RecordType") ? `${name}:record` : name,
    );
    return [[`${family}.${object}`, fields.join(" ")]];
  });
}

function irregularPartners(tests, types) {
  return tests.flatMap(({ family, test, ...partners }) =>
    ["object", "state"].flatMap((kind) => {
      const [regular, actual] = [test.replace(/test$/, kind), partners[kind]].map(
        (name) => `${family}.${name}`,
      );
      return regular in types || !(actual in types) ? [] : [[regular, actual]];
    }),
  );
}

/** The text of schema-table.ts. */
export function schemaTable(folder = SCHEMA_FOLDER) {
  const definitions = new Declarations(folder, /-(definitions|common)-schema\.xsd$/);
  const items = new Declarations(folder, /-system-characteristics-schema\.xsd$/);
  const { types } = new TypeTable(definitions);
  const tests = testsOf(definitions);
  const table = (name, comment, entries) => {
    const rows = [...new Map(entries)].map(
      ([key, text]) => `  "${key}": '${text.replace(/[\\']/g, "\\$&")}',\n`,
    );
    return `\n/** ${comment} */\nexport const ${name}: Readonly<Record<string, string>> = {\n${rows.sort().join("")}};\n`;
  };
  return [
    "// What OVAL's XML schemas allow. Do not edit: scripts/oval-schema.js writes this file, and schema.ts reads it.\n",
    table(
      "TYPES",
      "Each type as JSON, so that only those in use are parsed.",
      Object.entries(types).map(([name, facts]) => [name, JSON.stringify(facts)]),
    ),
    table("ITEM_FIELDS", "The fields of the items that each object collects.", itemFields(tests, items)),
    table(
      "STAND_INS",
      "Objects and states that a test's name suggests but OVAL lacks, and what serves in their place.",
      irregularPartners(tests, types),
    ),
  ].join("");
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(TABLE_FILE, schemaTable(process.argv[2]));
