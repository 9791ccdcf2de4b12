/** Reads the YAML of a Kubernetes fix, once its templates are filled. */
import { isScalar, parseAllDocuments, type Scalar, type Tags, visit, type YAMLMap } from "yaml";
import { type Data, type Fields, isFields } from "../../../base/data.ts";
import { Unexportable } from "../go-template.ts";
import { ROLE_LABEL } from "../machines.ts";

export interface FixDocument extends Fields {
  readonly apiVersion: string;
  readonly kind: string;
}

/** Throws `Unexportable`, whose message calls the text `subject`. */
export function readDocuments(text: string, subject = "its fix"): FixDocument[] {
  const options = { version: "1.1", customTags: withoutTimes, uniqueKeys: isRepeatedKey } as const;
  return parseAllDocuments(text, options).flatMap((parsed) => {
    let data: Data;
    try {
      const [mistake] = [...parsed.errors, ...parsed.warnings];
      if (mistake) throw mistake;
      visit(parsed, { Scalar: (_, node) => refuseLostZero(node), Map: (_, node) => dropRepeatedRole(node) });
      data = parsed.toJS({ reviver: exactNumber }) as Data;
    } catch (cause) {
      const [reason = ""] = (cause as Error).message.split(/:?\n/);
      throw new Unexportable(`${subject} cannot be read as YAML: ${reason}`);
    }
    if (data === null) return [];
    if (isFields(data) && typeof data.apiVersion === "string" && typeof data.kind === "string")
      return data as FixDocument;
    throw new Unexportable(`a document of ${subject} lacks apiVersion or kind`);
  });
}

export function fieldsOf(data: Data | undefined): Fields {
  return isFields(data) ? data : {};
}

/** Kubernetes reads YAML 1.1, with `yes` and `0644`, but leaves dates and `1:30` as text. */
function withoutTimes(tags: Tags): Tags {
  return tags.filter(
    (tag) => typeof tag === "string" || !(tag.format === "TIME" || /timestamp$/.test(tag.tag)),
  );
}

function isRepeatedKey(a: unknown, b: unknown): boolean {
  return isScalar(a) && isScalar(b) && a.value === b.value && a.value !== ROLE_LABEL;
}

/** The Compliance Operator sets this label itself, so a fix that gives it once for each pool works there on all pools. */
function dropRepeatedRole(map: YAMLMap): void {
  const others = map.items.filter(({ key }) => !isScalar(key) || key.value !== ROLE_LABEL);
  if (map.items.length - others.length > 1) map.items = others;
}

/** As a number 8.10 is 8.1, and whoever writes it so means a version. */
function refuseLostZero({ value, source = "" }: Scalar): void {
  if (typeof value === "number" && /^\d+\.\d+0$/.test(source))
    throw new Error(`${source} would become ${value}: quote it, or drop the last zero`);
}

function exactNumber(key: unknown, value: unknown): unknown {
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw new Error(`the number under "${String(key)}" has no exact form in JSON`);
}
