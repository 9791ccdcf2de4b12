// A program written against the release's library. It names every export, passes every option and reads every
// declared key. The test type-checks it against today's declarations, and runs it beside the stored trees.
import { build, changes, compat, ContentError, load, UsageError } from "content";
import type {
  BuildOptions,
  BuildResult,
  ChangesOptions,
  ChangesResult,
  CompatOptions,
  CompatResult,
  Diagnostic,
  LoadOptions,
  LoadResult,
} from "content";

// The results as the release declared them. Today's types must be assignable to these.

type Texts = readonly string[];

/** Plain assignability would let an optional key vanish, so each key is looked up by its name. */
type Kept<Today, Released> = Released extends readonly (infer Item)[]
  ? readonly Kept<Today extends readonly (infer Now)[] ? Now : never, Item>[]
  : Released extends object
    ? keyof Released extends keyof NonNullable<Today>
      ? { readonly [Key in keyof Released]: Kept<NonNullable<Today>[Key], Released[Key]> }
      : never
    : Released;

interface ReleasedDiagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  location?: { file: string; line: number; column: number; length?: number; excerpt?: string };
  notes: Texts;
}

interface ReleasedLoad {
  ok: boolean;
  rules: { id: string; title: string; severity: string; cce?: string; references: Record<string, Texts> }[];
  profiles: { id: string; title: string; rules: Texts; variables: Record<string, string> }[];
  diagnostics: ReleasedDiagnostic[];
}

interface ReleasedBuild {
  ok: boolean;
  products: { product: string; rules: number; profiles: number; files: Texts; upToDate: boolean }[];
  diagnostics: ReleasedDiagnostic[];
}

interface ReleasedCompat {
  ok: boolean;
  compatible: boolean;
  requiredBump: "none" | "patch" | "minor" | "major";
  findings: {
    check: string;
    breaking: boolean;
    subject: string;
    message: string;
    kind?: string;
    detail?: string;
    successors?: Texts;
    rules?: Texts;
    product?: string;
    accepted?: string;
  }[];
  products: Texts;
  version?: { old: string; declared: string; minimum: string; status: "sufficient" | "pending" | "too-low" };
  diagnostics: ReleasedDiagnostic[];
}

interface ReleasedChange {
  pr: number | null;
  title: string;
  date: string;
  commit: string;
  release: string | null;
  relation: string;
  rules: Texts;
  added: Texts;
  via: Texts;
  link: string | null;
  authors: Texts;
  inferred: boolean;
}

interface ReleasedChanges {
  component: string | null;
  rule?: string;
  complete: boolean;
  declared: {
    id: string | null;
    version: string | null;
    kind: string | null;
    summary: string;
    rules: Texts;
    reactions: (ReleasedChange & { evidence: string })[];
  }[];
  changes: ReleasedChange[];
}

const loading: LoadOptions = { root: "site", product: "site9", python: false };
const loaded: Kept<LoadResult, ReleasedLoad> = await load(loading);

const building: BuildOptions = {
  root: "base",
  products: "all",
  out: "released",
  only: "datastream",
  strict: true,
  time: new Date("2001-02-03T04:05:06Z"),
  python: false,
};
const built: Kept<BuildResult, ReleasedBuild> = await build(building);

const comparing: CompatOptions = {
  before: "v1.0.0",
  after: "base",
  root: "base",
  products: ["acme"],
  python: false,
};
const compared: Kept<CompatResult, ReleasedCompat> = await compat(comparing);

const asking: ChangesOptions = { root: "base", name: "daemon", db: "index.sqlite" };
const history: Kept<ChangesResult, ReleasedChanges> = await changes(asking);

const pullRequests = async (filters: Partial<ChangesOptions>) =>
  (await changes({ ...asking, ...filters })).changes.map(({ pr }) => pr);

const kinds: Record<string, (number | null)[]> = {};
for (const kind of [
  ...["rule", "variable", "template", "property", "selection", "shared", "sweep"],
  ...["option-renamed", "config-moved", "feature-removed", "feature-added", "behavior-changed"],
])
  kinds[kind] = await pullRequests({ kind });

function failureOf(
  cause: unknown,
): { notes: Texts } | { diagnostics: Kept<Diagnostic, ReleasedDiagnostic>[] } {
  if (cause instanceof UsageError) return { notes: cause.notes };
  if (cause instanceof ContentError) return { diagnostics: [...cause.diagnostics] };
  throw cause;
}

const results = {
  load: loaded,
  build: built,
  compat: compared,
  changes: history,
  leastOptions: {
    load: await load({ root: "base", product: "zeta" }),
    build: await build({ root: "site", products: ["site9"] }),
    compat: await compat({ before: "released/ssg-acme-ds.xml", after: "base" }),
    changes: await changes({ root: "base", name: "daemon_login" }),
  },
  strict: await build({ root: "site", products: ["acme"], strict: true }),
  tailored: await compat({ ...comparing, tailoring: "tailoring.xml" }),
  filtered: {
    since: await pullRequests({ since: "v1.1.0" }),
    until: await pullRequests({ until: "2020-02" }),
    rule: await pullRequests({ rule: "daemon_login" }),
    product: await pullRequests({ product: "acme" }),
    grep: await pullRequests({ grep: "timeout" }),
    limit: await pullRequests({ limit: 2 }),
    kinds,
  },
  usageError: await load({ root: "base", product: "acne" }).catch(failureOf),
  contentError: await compat({ before: "base", after: "broken" }).catch(failureOf),
};

console.log(JSON.stringify(results));
