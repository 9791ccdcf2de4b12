import { XMLParser } from "fast-xml-parser";
import { expect } from "vitest";
import { buildTree, makeTree } from "./tree.ts";

/** Nodes as `parseFragment` shapes them, from a parser that shares no code with ours. */
export function readXml(text) {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    ignoreDeclaration: true,
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
  });
  const convert = ({ ":@": attributes = {}, ...node }) => {
    const [[name, content]] = Object.entries(node);
    // Tests leave out the prefixes of the namespaces that a document is mostly in.
    return name === "#text"
      ? content
      : {
          name: name.replace(/^(xccdf-1\.2|oval-def|ocil|cpe-dict):/, ""),
          attributes,
          children: content.map(convert),
        };
  };
  return parser.parse(text).map(convert);
}

/** A reference to a variable shows as «its id». */
function textOf(node) {
  if (typeof node === "string") return node;
  return node.name === "sub" ? `«${shortId(node.attributes.idref)}»` : node.children.map(textOf).join("");
}

export const shortId = (id) => id.replace(/^xccdf_org\.ssgproject\.content_[a-z]+_|^oval:ssg-|:\w+:1$/g, "");

/** The elements at any depth that have a name, in document order. */
export function findAll(nodes, name) {
  return nodes.flatMap((node) => {
    if (typeof node === "string") return [];
    const inner = findAll(node.children, name);
    if (node.name !== name) return inner;
    return [
      { attributes: node.attributes, text: textOf(node), all: (other) => findAll(node.children, other) },
      ...inner,
    ];
  });
}

/** OVAL shorthand for one definition. */
export const definition = (id, criteria, entities = "", metadata = "") =>
  `<def-group>\n<definition class="compliance" id="${id}" version="1">\n<metadata>${metadata}</metadata>\n<criteria>${criteria}</criteria>\n</definition>\n${entities}\n</def-group>\n`;

/** OVAL shorthand for a definition that holds if a file exists. */
export const fileCheck = (id, path, metadata = "") =>
  definition(
    id,
    `<criterion test_ref="test_${id}"/>`,
    `<unix:file_test id="test_${id}" check="all"><unix:object object_ref="object_${id}"/></unix:file_test>
    <unix:file_object id="object_${id}"><unix:filepath>${path}</unix:filepath></unix:file_object>`,
    metadata,
  );

/** OVAL shorthand for a definition that holds if a variable has a value. */
export const valueCheck = (id, variable, datatype, value) =>
  definition(
    id,
    `<criterion test_ref="test_${id}"/>`,
    `<ind:variable_test id="test_${id}" check="all">
      <ind:state state_ref="state_${id}"/><ind:object object_ref="object_${id}"/>
    </ind:variable_test>
    <ind:variable_object id="object_${id}"><ind:var_ref>${variable}</ind:var_ref></ind:variable_object>
    <ind:variable_state id="state_${id}"><ind:value datatype="${datatype}">${value}</ind:value></ind:variable_state>
    <external_variable id="${variable}" datatype="${datatype}"/>`,
  );

export const variable = (type = "number") =>
  `title: A variable\ndescription: What.\ntype: ${type}\noptions:\n  default: 5\n  strict: 1\n`;

/** Builds the smallest tree with more files, among them the check `present`, which always holds. */
export async function buildStream(files, options = {}) {
  const built = await buildTree(
    makeTree({ "content/checks/present.xml": fileCheck("present", "/etc/passwd"), ...files }),
    options,
  );
  expect(built.ok, built.messages).toBe(true);
  const nodes = readXml(built.read());
  const all = (name) => findAll(nodes, name);
  return {
    ...built,
    all,
    ids: (name) => all(name).map(({ attributes }) => shortId(attributes.id)),
    texts: (name) => all(name).map(({ text }) => text),
    fix: (system) => all("fix").find(({ attributes }) => attributes.system.endsWith(`:${system}`)),
  };
}

/** The first line of each diagnostic of a build that fails. */
export async function errorsOf(files) {
  const { ok, messages } = await buildTree(makeTree(files));
  expect(ok).toBe(false);
  return messages.split("\n").filter((line) => /^\S/.test(line));
}
