import type { Benchmark } from "../../model/benchmark.ts";
import { streamFile, type StreamPart } from "../../model/ids.ts";
import { declarations } from "../../model/namespaces.ts";
import { rulesIn } from "../../model/resolved.ts";
import { element, type XmlElement, type XmlNode } from "../../syntax/xml/nodes.ts";
import type { Span } from "../../syntax/xml/write.ts";
import { writeBytes, writeIndented, XML_DECLARATION } from "../../syntax/xml/write.ts";
import { emitCpeDictionary } from "./cpe-dictionary.ts";
import { emitOcil } from "./ocil.ts";
import type { OutputFile } from "./output-file.ts";
import { emitOval } from "./oval.ts";
import { TIME_LABELS, timeTexts } from "./pieces.ts";
import { emitXccdf } from "./xccdf.ts";

/** Stands where a component goes. No XML text can hold it. */
const SLOT = "\0";

/** These stand for the time while the stream is written, so that its places can be found. No XML text can hold them. */
const TIME_MARKS = { date: "\x01".repeat(10), clock: "\x02".repeat(9) };

const scapId = (kind: string, name: string): string =>
  `scap_org.open-scap_${kind}_${name.replace(/[^\w.-]/g, "-")}`;

/** A SCAP 1.3 source data stream. Its bytes are made when it is written. */
export function emitDataStream(benchmark: Benchmark, time: Date): OutputFile {
  let spans: Span[] = [];
  return {
    path: streamFile(benchmark.product.id, "ds"),
    chunks: [(write) => (spans = writeStream(benchmark, time, write))],
    get spans() {
      return spans;
    },
  };
}

/** The same stream, and its components as files of their own. They share their bytes. */
export function emitWithComponents(
  benchmark: Benchmark,
  time: Date,
): { readonly stream: OutputFile; readonly components: OutputFile[] } {
  const chunks: Buffer[] = [];
  const bodies = new Map<string, Buffer[]>();
  writeStream(benchmark, time, (block, component) => {
    const bytes = Buffer.from(block);
    chunks.push(bytes);
    if (component) bodies.set(component, [...(bodies.get(component) ?? []), bytes]);
  });
  const scripts = rulesIn(benchmark).flatMap(({ script }) => script ?? []);
  return {
    stream: { path: streamFile(benchmark.product.id, "ds"), chunks },
    components: [
      ...[...bodies].map(([path, body]) => ({ path, chunks: [XML_DECLARATION, ...body, "\n"] })),
      ...scripts.map(({ href, script }) => ({ path: href, chunks: [script], executable: true })),
    ],
  };
}

/** Passes on each block with the name of the component that it is a part of. Gives the places of the pieces. */
function writeStream(
  benchmark: Benchmark,
  time: Date,
  write: (block: Buffer, component?: string) => void,
): Span[] {
  const { frame, documents } = layOut(benchmark, () => ({ xml: SLOT }));
  const times: Span[] = [];
  let length = 0;
  const append = (block: Buffer, component?: string): void => {
    times.push(...fillInTime(block, time, length));
    write(block, component);
    length += block.length;
  };
  const pieces = `${XML_DECLARATION}${writeIndented(frame).xml}\n`.split(SLOT).flatMap((text) => {
    append(Buffer.from(text));
    // Taken from the list, a document is freed as soon as it is written.
    const [file, root] = documents.shift() ?? [];
    const spans = root ? writeBytes(root, (block) => append(block, file), length) : [];
    // The platforms' OVAL has no rule's text, and may repeat an id of the rules' OVAL.
    return file === streamFile(benchmark.product.id, "cpe-oval") ? [] : spans;
  });
  return pieces.concat(times).sort((a, b) => a.start - b.start);
}

/** The stream as nodes, for a reader that wants its meaning and not its bytes. It has no valid times. */
export function dataStreamElement(benchmark: Benchmark): XmlElement {
  return layOut(benchmark, (root) => root).frame;
}

/** The components, and the stream around them. `standIn` gives what it holds in the place of each. */
function layOut(
  benchmark: Benchmark,
  standIn: (root: XmlElement) => XmlNode,
): { frame: XmlElement; documents: [file: string, root: XmlElement][] } {
  const timestamp = TIME_MARKS.date + TIME_MARKS.clock;
  const fileOf = (part: StreamPart): string => streamFile(benchmark.product.id, part);
  const roots: [StreamPart, XmlElement | undefined][] = [
    ["cpe-dictionary", emitCpeDictionary(benchmark)],
    ["xccdf", emitXccdf(benchmark, timestamp)],
    // The schema wants at least one check component, so this one is there even when it is empty.
    ["oval", emitOval(benchmark, benchmark.oval, timestamp)],
    ["ocil", emitOcil(benchmark, timestamp)],
    [
      "cpe-oval",
      benchmark.cpeOval.length > 0 ? emitOval(benchmark, benchmark.cpeOval, timestamp) : undefined,
    ],
  ];
  const documents = new Map(roots.flatMap(([part, root]) => (root ? [[fileOf(part), root] as const] : [])));
  const present = (...parts: StreamPart[]): string[] =>
    parts.map(fileOf).filter((file) => documents.has(file));
  const scripts = rulesIn(benchmark).flatMap(({ script }) => script ?? []);
  const feeds = new Map(
    rulesIn(benchmark).flatMap(({ feedName, externalOval }) =>
      feedName && externalOval ? [[feedName, externalOval] as const] : [],
    ),
  );

  const checkFiles = present("oval", "ocil", "cpe-oval");
  const checkNames = [...checkFiles, ...scripts.map(({ href }) => href), ...feeds.keys()];
  const name = `from_xccdf_${fileOf("xccdf")}`;
  const frame = element(
    "ds:data-stream-collection",
    {
      ...declarations("ds", "xlink", "cat", "sce"),
      id: scapId("collection", name),
      "schematron-version": "1.3",
    },
    element(
      "ds:data-stream",
      { id: scapId("datastream", name), "scap-version": "1.3", "use-case": "OTHER", timestamp },
      present("cpe-dictionary").map((file) =>
        element("ds:dictionaries", {}, componentRef(file, `#${scapId("comp", file)}`, present("cpe-oval"))),
      ),
      element(
        "ds:checklists",
        {},
        componentRef(fileOf("xccdf"), `#${scapId("comp", fileOf("xccdf"))}`, checkNames),
      ),
      element(
        "ds:checks",
        {},
        checkFiles.map((file) => componentRef(file, `#${scapId("comp", file)}`)),
        scripts.map(({ href }) => componentRef(href, `#${scapId("ecomp", href)}`)),
        [...feeds].map(([feed, url]) => componentRef(feed, url)),
      ),
    ),
    [...documents].map(([file, root]) =>
      element("ds:component", { id: scapId("comp", file), timestamp }, standIn(root)),
    ),
    scripts.map(({ href, script }) =>
      element(
        "ds:extended-component",
        { id: scapId("ecomp", href), timestamp },
        element("sce:script", {}, script),
      ),
    ),
  );
  return { frame, documents: [...documents] };
}

/** Overwrites the marks, and tells where they were, counted from `offset`. */
function fillInTime(bytes: Buffer, time: Date, offset: number): Span[] {
  const texts = timeTexts(time);
  return TIME_LABELS.flatMap((label) => {
    const spans: Span[] = [];
    const mark = TIME_MARKS[label];
    for (let start = bytes.indexOf(mark); start >= 0; start = bytes.indexOf(mark, start + mark.length))
      spans.push({
        label,
        start: offset + start,
        end: offset + start + bytes.write(texts[label], start),
        indent: 0,
      });
    return spans;
  });
}

/** The catalog tells a scanner which component each file name in this one stands for. */
function componentRef(name: string, href: string, mentioned: readonly string[] = []): XmlElement {
  const uris = mentioned.map((file) => element("cat:uri", { name: file, uri: `#${scapId("cref", file)}` }));
  return element(
    "ds:component-ref",
    { id: scapId("cref", name), "xlink:href": href },
    uris.length > 0 ? element("cat:catalog", {}, uris) : undefined,
  );
}
