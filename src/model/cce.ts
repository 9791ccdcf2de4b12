/** Why `text` is not a CCE identifier, if it is not. The last digit is a Luhn check digit. */
export function cceProblem(text: string): string | undefined {
  if (!/^CCE-\d{4,5}-\d$/.test(text)) return "it must look like CCE-12345-6";
  let sum = 0;
  let doubled = false;
  for (let at = text.length - 1; at >= "CCE-".length; at--) {
    if (text[at] === "-") continue;
    const digit = Number(text[at]) * (doubled ? 2 : 1);
    sum += digit > 9 ? digit - 9 : digit;
    doubled = !doubled;
  }
  return sum % 10 === 0 ? undefined : "its check digit is wrong";
}
