import { Namespace } from "../builtins/globals.ts";
import { EvaluationError } from "../errors.ts";
import { unpack, type Value } from "../python/values.ts";
import type { Statement, AssignmentTarget } from "../syntax/tree.ts";
import type { Scope } from "./scope.ts";

export function assign(scope: Scope, target: AssignmentTarget, value: Value): void {
  if (typeof target === "string") {
    scope.variables.set(target, value);
  } else if (Array.isArray(target)) {
    const items = unpack(value, target.length);
    target.forEach((part, index) => assign(scope, part, items[index] ?? null));
  } else {
    const namespace = scope.lookup(target.namespace);
    if (!(namespace instanceof Namespace)) {
      throw new EvaluationError(
        `cannot set an attribute of "${target.namespace}", which is not a namespace()`,
      );
    }
    namespace.attributes.set(target.attribute, value);
  }
}

/** The names that a statement may define in the scope it runs in. */
export function namesAssignedBy(node: Statement): string[] {
  switch (node.typename) {
    case "NodeList":
      return node.children.flatMap(namesAssignedBy);
    case "If":
      return [...namesAssignedBy(node.body), ...(node.else_ ? namesAssignedBy(node.else_) : [])];
    case "Set":
    case "SetBlock":
      return namesIn(node.target);
    case "Macro":
      return [node.name];
    case "Import":
      return typeof node.bind === "string" ? [node.bind] : node.bind.map(({ alias }) => alias);
    default:
      return [];
  }
}

function namesIn(target: AssignmentTarget): string[] {
  return typeof target === "string" ? [target] : Array.isArray(target) ? target.flatMap(namesIn) : [];
}
