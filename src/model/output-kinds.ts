import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../base/diagnostics/suggest.ts";

/** A command that writes some kinds of output unless it is told otherwise. */
export type OutputCommand = "build" | "install" | "archive";

interface OutputKindRecord {
  readonly holds: string;
  readonly defaultOf: readonly OutputCommand[];
  /** It draws on rules that no profile selects, which a build loads only for such a kind. */
  readonly everyRule?: true;
}

/** What `--only`, `--with` and `--skip` can name. */
export const OUTPUT_KINDS = {
  datastream: { holds: "The SCAP 1.3 source data stream", defaultOf: ["build", "install", "archive"] },
  components: {
    holds: "The stream's XCCDF, OVAL, OCIL, CPE and SCE as files",
    defaultOf: ["build", "install"],
  },
  bash: { holds: "A Bash script for each profile", defaultOf: ["build", "install", "archive"] },
  "image-scripts": { holds: "A script for each profile that fixes an image", defaultOf: ["build"] },
  playbooks: { holds: "An Ansible playbook for each profile", defaultOf: ["build", "install", "archive"] },
  guides: { holds: "An HTML guide for each profile", defaultOf: ["build", "install", "archive"] },
  coverage: { holds: "The coverage of each control, as CSV", defaultOf: ["build"] },
  derivatives: {
    holds: "Rebuilds such as CentOS: their streams, and the other kinds",
    defaultOf: ["install", "archive"],
  },
  tables: {
    holds: "HTML tables of CCEs, references, SRGs and STIGs",
    defaultOf: ["install", "archive"],
    everyRule: true,
  },
  kickstarts: { holds: "The kickstart files that the tree has", defaultOf: ["install", "archive"] },
  tailoring: { holds: "The STIG's rules that DISA's own SCAP content lacks", defaultOf: ["install"] },
  docs: { holds: "The tree's licence, README and list of contributors", defaultOf: ["install", "archive"] },
  man: { holds: "The manual page", defaultOf: ["install"] },
  manifest: { holds: "The rules, profiles and variables, as JSON", defaultOf: ["archive"] },
  cel: {
    holds: "The rules and profiles for the Compliance Operator's CEL scanner",
    defaultOf: [],
    everyRule: true,
  },
  "rule-playbooks": {
    holds: "An Ansible playbook for each rule of each profile",
    defaultOf: [],
    everyRule: true,
  },
  roles: { holds: "An Ansible role for each profile", defaultOf: [] },
  collection: { holds: "The roles as one Ansible collection", defaultOf: [] },
  "thin-streams": { holds: "A data stream for each rule", defaultOf: [], everyRule: true },
} as const satisfies Record<string, OutputKindRecord>;

export type OutputKind = keyof typeof OUTPUT_KINDS;

const ALL_KINDS = Object.keys(OUTPUT_KINDS) as OutputKind[];

export function defaultKindsOf(command: OutputCommand): OutputKind[] {
  return ALL_KINDS.filter((kind) => OUTPUT_KINDS[kind].defaultOf.some((other) => other === command));
}

export function showsUnselectedRules(kind: OutputKind): boolean {
  return "everyRule" in OUTPUT_KINDS[kind];
}

/** Names that stand for several kinds. */
const GROUPS: ReadonlyMap<string, readonly OutputKind[]> = new Map([
  ["all", ALL_KINDS],
  ["install", defaultKindsOf("install")],
  ["archive", defaultKindsOf("archive")],
]);

export const KIND_NAMES = [...ALL_KINDS, ...GROUPS.keys()];

/** Each list holds names of kinds or of groups. */
export interface KindChoice {
  /** These, in place of the command's defaults. */
  readonly only?: readonly string[];
  /** These as well. */
  readonly with?: readonly string[];
  readonly skip?: readonly string[];
}

/** The kinds come in one fixed order, so that equal choices give equal lists. */
export function chooseKinds(command: OutputCommand, choice: KindChoice = {}): OutputKind[] {
  const wanted = [
    ...(choice.only ? kindsNamed(choice.only) : defaultKindsOf(command)),
    ...kindsNamed(choice.with),
  ];
  const skipped = kindsNamed(choice.skip);
  const kinds = ALL_KINDS.filter((kind) => wanted.includes(kind) && !skipped.includes(kind));
  if (kinds.length === 0) throw new UsageError("no kind of output is left to write");
  return kinds;
}

function kindsNamed(names: readonly string[] = []): OutputKind[] {
  return names.flatMap((name) => {
    const kinds = GROUPS.get(name) ?? ALL_KINDS.find((kind) => kind === name);
    if (kinds) return kinds;
    throw new UsageError(`no kind of output is called "${name}"`, [
      ...didYouMean(name, KIND_NAMES),
      `the kinds are: ${KIND_NAMES.join(", ")}`,
    ]);
  });
}
