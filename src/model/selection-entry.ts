/** One line under a profile's `selections` or a control's `rules`. */
export type SelectionEntry =
  | { readonly kind: "rule"; readonly rule: string; readonly remove: boolean }
  | {
      readonly kind: "refinement";
      readonly rule: string;
      readonly attribute: string;
      readonly value: string;
      readonly remove: boolean;
    }
  | { readonly kind: "variable"; readonly variable: string; readonly selector: string }
  | { readonly kind: "controls"; readonly policy: string; readonly request: string };

/** An id may hold a dot, so only `isVariable` can tell `var_net.ttl=low` from `some_rule.severity=low`. */
export function parseEntry(text: string, isVariable: (id: string) => boolean): SelectionEntry {
  const remove = text.startsWith("!");
  const equals = text.indexOf("=");
  if (equals < 0) {
    const colon = text.indexOf(":");
    if (colon < 0) return { kind: "rule", rule: text.slice(Number(remove)), remove };
    return { kind: "controls", policy: text.slice(0, colon), request: text.slice(colon + 1) };
  }
  const [name, value] = [text.slice(0, equals), text.slice(equals + 1)];
  const dot = name.lastIndexOf(".");
  if (dot < 0 || isVariable(name)) return { kind: "variable", variable: name, selector: value };
  return {
    kind: "refinement",
    rule: name.slice(Number(remove), dot),
    attribute: name.slice(dot + 1),
    value,
    remove,
  };
}
