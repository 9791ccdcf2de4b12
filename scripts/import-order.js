// Two ESLint rules for the relative imports of src/. Imports of types and `import()` count like any other: a reader has
// to follow them too.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

/** Calls `visit` with the node and the absolute path of each file that the linted file imports. */
function onEachImport(context, visit) {
  const check = ({ source }) => {
    const specifier = source?.value ?? source?.literal?.value;
    if (specifier?.startsWith(".")) visit(source, resolve(dirname(context.filename), specifier));
  };
  return {
    "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType": check,
  };
}

/** The option gives the rows of each folder, the highest first. "." stands for the files of the folder itself. */
const order = {
  meta: { schema: [{ type: "object" }] },
  create(context) {
    const [rowsByFolder] = context.options;
    const stepsTo = (file) => [...relative(context.cwd, dirname(file)).split("/"), "."];
    const from = stepsTo(context.filename);

    return onEachImport(context, (node, file) => {
      const to = stepsTo(file);
      const fork = from.findIndex((step, depth) => step !== to[depth]);
      const folder = from.slice(0, fork).join("/");
      if (fork < 0 || (fork > 0 && !rowsByFolder[folder])) return;

      const rowOf = (steps) => rowsByFolder[folder]?.findIndex((row) => row.includes(steps[fork])) ?? -1;
      if (rowOf(from) >= 0 && rowOf(from) < rowOf(to)) return;
      const [importer, imported] = [from, to].map((steps) => steps.slice(0, fork + 1).join("/"));
      context.report({
        node,
        message: `${importer} may not import from ${imported}, which is not in a row below it: see ROWS in eslint.config.js.`,
      });
    });
  },
};

const parsed = new Map();

function importsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (parsed.get(file)?.mtimeMs !== mtimeMs) {
    const imports = ts
      .preProcessFile(readFileSync(file, "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => resolve(dirname(file), fileName));
    parsed.set(file, { mtimeMs, imports });
  }
  return parsed.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is any. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  // A map's iterator also visits what is added on the way.
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

const noCircle = {
  create: (context) =>
    onEachImport(context, (node, file) => {
      const chain = chainBetween(file, context.filename)?.map((each) => relative(context.cwd, each));
      if (chain) context.report({ node, message: `This import leads back here: ${chain.join(" -> ")}.` });
    }),
};

export default { rules: { order, "no-circle": noCircle } };
