import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { Platforms, unknownPartOf } from "../../../compiler/resolve/platforms.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import { knowledgeOf } from "../../../compiler/resolve/theory.ts";
import { type Atom, atomsOf, type Expression, join, not } from "../../../model/applicability/expression.ts";
import { expressionKey, normalize } from "../../../model/applicability/normalize.ts";
import { opposites } from "../../../model/applicability/opposites.ts";
import { ExpressionError, parseExpression } from "../../../model/applicability/parse.ts";
import { findSystem, type Theory, TooHardError } from "../../../model/applicability/prover.ts";
import type { CpeItem } from "../../../model/content.ts";
import type { Cluster } from "./description.ts";

/** True or false if the facts decide a platform, and otherwise the part of it that they leave open. */
export type Verdict = boolean | Expression;

/** Decides platforms from what is known of a cluster, with the prover. */
export class ClusterFacts {
  readonly #theory: Theory;
  readonly #facts: Expression[];
  readonly #verdicts = new Map<string, boolean | undefined>();

  /** Throws if a fact cannot be read, names no platform, or contradicts the others. */
  constructor({ session, sources }: Resolution, cluster: Cluster) {
    const platforms = new Platforms(session, sources);
    const { theory, facts } = knowledgeOf(session, sources, platforms);
    const names = [...platforms.items.keys()];
    this.#theory = theory;
    this.#facts = [...releaseFacts(names, cluster.ocpVersion), ...facts, ...opposites(names)];
    for (const text of cluster.facts) {
      const fact = parseFact(text, platforms.items);
      if (!this.allow([fact]))
        throw new UsageError(`--fact: "${text}" cannot hold`, [
          "it contradicts itself, an earlier --fact, --ocp-version or the product's own facts",
        ]);
      this.#facts.unshift(fact);
    }
  }

  /** Whether the expressions can all hold on the cluster. If the prover gives up, they may. */
  allow(expressions: readonly Expression[]): boolean {
    try {
      return findSystem(join("and", [...expressions, ...this.#facts]), this.#theory) !== undefined;
    } catch (cause) {
      if (cause instanceof TooHardError) return true;
      throw cause;
    }
  }

  /** Whether a platform holds on the cluster, or on its nodes of one role. */
  decide(platform: Expression, role?: string): Verdict {
    const open = simplify(platform, (atom) =>
      role !== undefined && atom.name.endsWith("-master-node") ? role === "master" : this.#prove(atom),
    );
    return typeof open === "boolean" ? open : (this.#prove(open) ?? normalize(open));
  }

  #prove(expression: Expression): boolean | undefined {
    const key = expressionKey(expression);
    if (!this.#verdicts.has(key)) {
      const [canHold, canFail] = [this.allow([expression]), this.allow([not(expression)])];
      this.#verdicts.set(key, canHold && canFail ? undefined : canHold);
    }
    return this.#verdicts.get(key);
  }
}

function simplify(expression: Expression, valueOf: (atom: Atom) => boolean | undefined): Verdict {
  if (expression.kind === "atom") return valueOf(expression) ?? expression;
  if (expression.kind === "not") {
    const operand = simplify(expression.operand, valueOf);
    return typeof operand === "boolean" ? !operand : not(operand);
  }
  const decisive = expression.kind === "or";
  const operands = expression.operands.map((operand) => simplify(operand, valueOf));
  if (operands.includes(decisive)) return decisive;
  const open = operands.filter((operand) => typeof operand !== "boolean");
  return open.length === 0 ? !decisive : join(expression.kind, open);
}

/** The source format has a platform for each release of OpenShift, such as `ocp4.16`. */
function releaseFacts(names: readonly string[], version: string | undefined): Expression[] {
  if (version === undefined) return [];
  return names
    .filter((name) => /^ocp\d+\.\d+$/.test(name))
    .map((name) => {
      const atom: Atom = { kind: "atom", name, versions: [] };
      return `ocp${version}`.startsWith(`${name}.`) ? atom : not(atom);
    });
}

function parseFact(text: string, items: ReadonlyMap<string, CpeItem>): Expression {
  let expression: Expression;
  try {
    expression = parseExpression(text.replace(/^!/, ""));
  } catch (cause) {
    if (!(cause instanceof ExpressionError)) throw cause;
    throw new UsageError(`--fact: cannot read "${text}": ${cause.message}`);
  }
  if (text.startsWith("!") && expression.kind !== "atom")
    throw new UsageError(`--fact: in "${text}", "!" can stand only before a single platform; write "not"`);
  for (const atom of atomsOf(expression)) {
    const unknown = unknownPartOf(atom, items);
    if (unknown) throw new UsageError(`--fact: ${unknown.message}`, didYouMean(unknown.word, unknown.known));
  }
  return text.startsWith("!") ? not(expression) : expression;
}
