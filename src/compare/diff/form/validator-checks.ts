import { childrenOf, descendantsOf } from "../../stream/document.ts";
import type { FormCheck } from "./check.ts";

const reader = "SCAP validators";

export const VALIDATOR_CHECKS: readonly FormCheck[] = [
  {
    id: "scap-metadata",
    reader,
    purpose: "SCAP asks that a benchmark has each of these, whatever it says.",
    observe: ({ benchmark }) => {
      const [metadata] = childrenOf(benchmark, "metadata");
      const found = {
        "dc:publisher": descendantsOf(metadata, "publisher")[0],
        "dc:creator": descendantsOf(metadata, "creator")[0],
        "dc:contributor": descendantsOf(metadata, "contributor")[0],
        "dc:source": descendantsOf(metadata, "source")[0],
        "status/@date": childrenOf(benchmark, "status")[0]?.attributes.date,
        "version/@update": childrenOf(benchmark, "version")[0]?.attributes.update,
        "@xml:lang": benchmark.attributes["xml:lang"],
      };
      return Object.entries(found).map(([part, value]) => ({
        part,
        subject: "the benchmark",
        seen: value === undefined ? "absent" : "present",
      }));
    },
  },
  {
    id: "scap-version",
    reader,
    purpose: "These choose the rules by which a stream is validated.",
    observe: ({ root }) =>
      childrenOf(root, "data-stream")
        .slice(0, 1)
        .flatMap(({ attributes }) =>
          Object.entries({
            "@schematron-version": root.attributes["schematron-version"],
            "@scap-version": attributes["scap-version"],
            "@use-case": attributes["use-case"],
          }).map(([part, seen = ""]) => ({ part, subject: "the stream", seen })),
        ),
  },
];
