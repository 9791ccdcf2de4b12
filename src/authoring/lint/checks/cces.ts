import { formatLocation, type Location, locationIn } from "../../../base/diagnostics/diagnostic.ts";
import { cceProblem } from "../../../model/cce.ts";
import { unquote } from "../../../syntax/edit/blocks.ts";
import { hasTags } from "../../../syntax/jinja/tags.ts";
import { ccePoolFiles } from "../../../tree/index.ts";
import { type TreeLintCheck, valueLocation } from "../check.ts";
import { entriesUnder, type Survey } from "../survey.ts";

interface CceOccurrence {
  readonly cce: string;
  /** The rule, variant and key that have it. Two occurrences with the same owner are in different arms of an `if`. */
  readonly owner: string;
  locate(): Location;
}

function assignedCces({ rules }: Survey): CceOccurrence[] {
  return rules.flatMap((rule) =>
    entriesUnder(rule, "identifiers").flatMap(({ source, mapping, entry }) => {
      if (!/^cce(@|$)/.test(entry.key) || hasTags(entry.value)) return [];
      // An empty value is how a layer removes a key.
      if (source.file !== rule.file && entry.value === "") return [];
      const variant = source.blocks.includes(mapping) ? "" : mapping.start;
      const owner = [rule.file, variant, entry.key].join();
      return { cce: unquote(entry.value), owner, locate: () => valueLocation(source, entry) };
    }),
  );
}

function pooledCces({ session }: Survey): CceOccurrence[] {
  return ccePoolFiles(session).flatMap(({ file }) => {
    const text = session.attempt(() => session.text(file)) ?? "";
    return [...text.matchAll(/(?<=^[ \t]*)[^\s#]+/gm)].map(({ 0: cce, index }) => ({
      cce,
      owner: [file, index].join(),
      locate: () => locationIn(file, text, index, cce.length),
    }));
  });
}

export const malformedCce: TreeLintCheck = {
  id: "malformed-cce",
  purpose: "A CCE of any product or variant, or in a pool, has the wrong form or check digit.",
  run: (survey) =>
    [...assignedCces(survey), ...pooledCces(survey)].flatMap(({ cce, locate }) => {
      const problem = cceProblem(cce);
      return problem
        ? { message: `"${cce}" is not a CCE: ${problem}`, location: locate(), subject: cce }
        : [];
    }),
};

export const duplicateCce: TreeLintCheck = {
  id: "duplicate-cce",
  purpose: "Two rules, variants or products have the same CCE, or a CCE in use is still in a pool.",
  run(survey) {
    const inUse = assignedCces(survey);
    const firsts = new Map<string, CceOccurrence>();
    return [...inUse, ...pooledCces(survey)].flatMap(({ cce, owner, locate }, index) => {
      const first = firsts.get(cce);
      if (!first) firsts.set(cce, { cce, owner, locate });
      if (!first || first.owner === owner) return [];
      return {
        message: index < inUse.length ? `${cce} is used twice` : `${cce} is in the pool, but is not free`,
        location: locate(),
        notes: [`it is also at ${formatLocation(first.locate())}`],
        subject: cce,
      };
    });
  },
};
