import type { Layout } from "../../tree/layout.ts";

const yaml = (stem: string): string[] => [`${stem}.yml`, `${stem}.yaml`];

/** Each kind of source file, with the globs that find it. */
const GLOBS = {
  "accepted-breaks": () => ["accepted-breaks.yml"],
  benchmark: () => yaml("**/benchmark"),
  component: ({ components }) => yaml(`${components}/*`),
  content: () => yaml("/content"),
  controls: ({ controls }) => yaml(`**/${controls}/*/*`),
  "extra-checks": () => yaml("**/extra_ovals"),
  group: () => yaml("**/group"),
  migrations: () => yaml("/migrations"),
  platform: ({ applicability }) => yaml(`${applicability}/*`),
  policy: ({ controls }) => yaml(`**/${controls}/*`),
  product: ({ products }) => yaml(`${products}/*/product`),
  profile: () => ["**/*.profile"],
  properties: ({ properties }) => yaml(`${properties}/*`),
  rule: () => yaml("**/rule"),
  template: ({ templates }) => yaml(`${templates}/*/template`),
  "test-config": () => yaml("**/tests/test_config"),
  variable: () => ["**/*.var"],
} satisfies Record<string, (layout: Layout) => string[]>;

export type SourceKind = keyof typeof GLOBS;

export const SOURCE_KINDS = Object.keys(GLOBS) as SourceKind[];

export function globsOf(kind: SourceKind, layout: Layout): string[] {
  return GLOBS[kind](layout);
}
