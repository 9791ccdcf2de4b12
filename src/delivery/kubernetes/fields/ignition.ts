/**
 * The `spec.config` of a MachineConfig. The API server stores any value there, and one that Ignition then refuses
 * stops the whole pool. Ignition passes over keys that it does not know, so these mappings are open.
 */
import { type Data, isFields, isList } from "../../../base/data.ts";
import { valueAt } from "../../../model/migrations/migration.ts";
import { each, flag, integer, listOf, matching, open, requiring, type Shape, text, wrong } from "./shape.ts";

const BASE64_DATA = String.raw`data:[^,]*;base64,([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?`;
/** Only the characters that RFC 2396 allows in a URL. */
const PLAIN_DATA = String.raw`data:(?![^,]*;base64,)[^,]*,([\w\-.!~*'();/?:@&=+$,]|%[\dA-Fa-f]{2})*`;
const SOURCE = new RegExp(String.raw`^(${BASE64_DATA}|${PLAIN_DATA}|(https?|tftp|s3|gs|arn):\S+|)$`);
const UNIT_TYPES = "service|socket|device|mount|automount|swap|target|path|timer|snapshot|slice|scope";

const resource = open({
  source: matching(SOURCE, "a URL, with spaces and other such characters escaped as in %20"),
  compression: matching(/^(gzip)?$/, "gzip"),
});
const mode: Shape = (value) =>
  typeof value === "number" && (value < 0 || value > 0o7777)
    ? wrong("must be between 0 and 07777")
    : integer(value);
const owner: Shape = (value) =>
  isFields(value) && typeof value.id === "number" && value.name
    ? wrong("cannot have both id and name")
    : open({ id: integer, name: text })(value);
const node = {
  path: matching(/^(\/(?!\.\.?(\/|$))[^/]+)+$/, "an absolute path in its shortest form"),
  overwrite: flag,
  ...each("user group", owner),
};

const file: Shape = (value) =>
  valueAt(value, ["overwrite"]) === true && typeof valueAt(value, ["contents", "source"]) !== "string"
    ? wrong("needs contents.source", "overwrite")
    : open({ ...node, mode, contents: resource, append: listOf(resource) })(value);

/** After the first section, each line is a section, a comment or a setting, unless it continues another. */
const unitText: Shape = (value) => {
  if (typeof value !== "string") return text(value);
  const lines = value
    .replace(/^[^[]*/, "")
    .replaceAll("\\\n", "")
    .split("\n");
  const odd = lines.find((line) => !/^\s*($|[#;]|\[.*\]\s*$|[^[\s].*=|=)/.test(line));
  return odd === undefined ? [] : wrong(`has a line that is no setting: ${JSON.stringify(odd)}`);
};

const dropIn = open({ name: matching(/\.conf$/, 'a name that ends in ".conf"'), contents: unitText });
const unit = open({
  name: matching(new RegExp(`\\.(${UNIT_TYPES})$`), 'a name with its type, such as "sshd.service"'),
  ...each("enabled mask", flag),
  contents: unitText,
  dropins: uniqueBy("name", dropIn),
});

const nodeLists = open({
  files: uniqueBy("path", file),
  directories: uniqueBy("path", open({ ...node, mode })),
  links: uniqueBy("path", requiring(["target"], open({ ...node, target: text, hard: flag }))),
});
const storage: Shape = (value) => {
  const doubts = nodeLists(value);
  const paths = typedPathsOf(value).map(([path]) => path);
  const again = paths.find((path, index) => paths.indexOf(path) < index);
  return doubts.length > 0 || again === undefined ? doubts : wrong(`gives "${again}" two types`);
};

const version3 = open({
  storage,
  systemd: open({ units: uniqueBy("name", unit) }),
  passwd: open({ users: uniqueBy("name", open({ name: text, sshAuthorizedKeys: listOf(text) })) }),
});

export const ignitionConfig: Shape = (config) => {
  if (!isFields(config)) return wrong("must be a mapping");
  const version = ignitionVersionOf(config) ?? "";
  if (!/^(2\.2|3\.\d+)\.0$/.test(version)) return wrong("must be one such as 3.1.0", "ignition", "version");
  return version.startsWith("3.") ? version3(config) : [];
};

export function ignitionVersionOf(config: Data | undefined): string | undefined {
  const version = valueAt(config, ["ignition", "version"]);
  return typeof version === "string" ? version : undefined;
}

/** Each path in a config's `storage`, with what it is to be. */
export function typedPathsOf(storage: Data | undefined): [path: string, type: string][] {
  return Object.entries({ files: "file", directories: "directory", links: "link" }).flatMap(
    ([list, type]) => {
      const nodes = valueAt(storage, [list]);
      return isList(nodes)
        ? nodes.map((item): [string, string] => [String(valueAt(item, ["path"])), type])
        : [];
    },
  );
}

function uniqueBy(key: string, item: Shape): Shape {
  return (value) => {
    const ids = isList(value) ? value.map((entry) => valueAt(entry, [key])) : [];
    const again = ids.findIndex((id, index) => typeof id === "string" && ids.indexOf(id) < index);
    return again >= 0 ? wrong("is given twice", again, key) : listOf(requiring([key], item))(value);
  };
}
