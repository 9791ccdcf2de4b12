import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import imports from "./scripts/import-order.js";

/**
 * What each folder holds, in rows. Code imports only from the rows below its own, so two entries of one row know
 * nothing of each other. "." stands for the files of the folder itself. docs/contributing.md gives each room's job.
 */
const ROWS = {
  src: [
    ["cli"],
    ["delivery"],
    ["history"],
    ["authoring"],
    ["testing"],
    ["compare"],
    ["compiler"],
    ["tree"],
    ["model"],
    ["syntax"],
    ["base"],
  ],
  "src/delivery": [["pipeline"], ["kubernetes", "package"]],
  "src/authoring": [["init", "lint"], ["editors"], ["refactor"], ["components"], ["inspect"]],
  "src/compare": [["review"], ["compat", "diff"], ["stream"]],
  "src/compiler": [["build"], ["packaging"], ["emit", "render"], ["resolve"], ["load"], ["cache"]],
  "src/model": [["schema"], ["migrations", "parameters"], ["."], ["applicability", "upstream"]],
  "src/syntax": [["edit"], ["jinja", "pcre", "shell", "xml", "yaml"]],
};

const ONLY_IN_CLI = ["stdout", "stderr", "exit", "exitCode"].map((property) => ({
  object: "process",
  property,
  message: "Only src/cli prints or exits.",
}));

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { "no-undef": "off", eqeqeq: "error" } },
  { files: ["bin/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts"],
    plugins: { imports },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "imports/order": ["error", ROWS],
      "imports/no-circle": "error",
      "no-console": "error",
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/cli/**"],
    rules: { "no-restricted-properties": ["error", ...ONLY_IN_CLI] },
  },
);
