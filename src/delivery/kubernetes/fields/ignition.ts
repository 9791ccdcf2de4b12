/**
 * The `spec.config` of a MachineConfig. The API server stores any value there, and one that Ignition then refuses
 * stops the whole pool. Ignition passes over keys that it does not know, so these mappings are open.
 */
import { type Data, isFields, isList } from "../../../base/data.ts";
import { valueAt } from "../../../model/migrations/migration.ts";
import { each, flag, integer, listOf, matching, open, requiring, type Shape, text, wrong } from "./shape.ts";

/** A data URL holds only the characters that RFC 2396 allows in a URL, or Base64. */
const SOURCE =
  /^(data:[^,]*;base64,[A-Za-z\d+/]*={0,2}|data:(?![^,]*;base64,)[^,]*,([\w\-.!~*'();/?:@&=+$,]|%[\dA-Fa-f]{2})*|(https?|tftp|s3|gs|arn):\S+|)$/;
const UNIT_TYPES = "service|socket|device|mount|automount|swap|target|path|timer|snapshot|slice|scope";

const resource = open({
  source: matching(SOURCE, "a URL, with spaces and other such characters escaped as in %20"),
  compression: matching(/^(gzip)?$/, "gzip"),
});
const mode: Shape = (value) =>
  typeof value === "number" && (value < 0 || value > 0o7777)
    ? wrong("must be between 0 and 07777")
    : integer(value);
const owner = open({ id: integer, name: text });
const node = {
  path: matching(/^\//, "an absolute path"),
  overwrite: flag,
  ...each("user group", owner),
};

const file: Shape = (value) =>
  valueAt(value, ["overwrite"]) === true && typeof valueAt(value, ["contents", "source"]) !== "string"
    ? wrong("needs contents.source", "overwrite")
    : open({ ...node, mode, contents: resource, append: listOf(resource) })(value);

const dropIn = open({ name: matching(/\.conf$/, 'a name that ends in ".conf"'), contents: text });
const unit = open({
  name: matching(new RegExp(`\\.(${UNIT_TYPES})$`), 'a name with its type, such as "sshd.service"'),
  ...each("enabled mask", flag),
  contents: text,
  dropins: uniqueBy("name", dropIn),
});

const version3 = open({
  storage: open({
    files: uniqueBy("path", file),
    directories: uniqueBy("path", open({ ...node, mode })),
    links: uniqueBy("path", requiring(["target"], open({ ...node, target: text, hard: flag }))),
  }),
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

function uniqueBy(key: string, item: Shape): Shape {
  return (value) => {
    const ids = isList(value) ? value.map((entry) => valueAt(entry, [key])) : [];
    const again = ids.findIndex((id, index) => typeof id === "string" && ids.indexOf(id) < index);
    return again >= 0 ? wrong("is given twice", again, key) : listOf(requiring([key], item))(value);
  };
}
