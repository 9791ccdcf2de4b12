/** Why `text` is not a CCE identifier, if it is not. The last digit is a Luhn check digit. */
export function cceProblem(text: string): string | undefined {
  if (!/^CCE-\d{4,5}-\d$/.test(text)) return "it must look like CCE-12345-6";
  const digits = [...text.replace(/\D/g, "")].reverse().map(Number);
  const sum = digits.reduce(
    (total, digit, index) => total + (index % 2 ? ((digit * 2) % 10) + Number(digit > 4) : digit),
    0,
  );
  return sum % 10 === 0 ? undefined : "its check digit is wrong";
}
