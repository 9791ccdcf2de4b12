import { readdirSync } from "node:fs";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Stands for every folder of src/ that the table does not name. Features may import each other. */
const FEATURES = "*";

/** A folder of src/ may import only from the rows below its own. */
const LAYERS = [
  ["cli"],
  [FEATURES],
  ["emit", "render"],
  ["resolve"],
  ["load"],
  ["jinja", "schema", "yaml"],
  ["migrations", "parameters"],
  ["model"],
  ["applicability", "diagnostics", "html", "xml"],
];

const folders = readdirSync(new URL("src", import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
const entryOf = (folder) => (LAYERS.flat().includes(folder) ? folder : FEATURES);
const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(entryOf(folder)));

function oneWayImports(folder) {
  const barred = folders.filter(
    (other) => entryOf(other) !== entryOf(folder) && rowOf(other) <= rowOf(folder),
  );
  if (barred.length === 0) return [];
  const regex = `^(\\.\\.\\x2f)+(${barred.join("|")})\\x2f`;
  const message = `src/${folder} may import only from the layers below it: see LAYERS in eslint.config.js.`;
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      // The rule above does not see import(). A selector's pattern cannot hold a slash, hence \x2f.
      "no-restricted-syntax": ["error", { selector: `ImportExpression[source.value=/${regex}/]`, message }],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { "no-undef": "off", eqeqeq: "error" } },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-console": "error",
    },
  },
  folders.flatMap(oneWayImports),
);
