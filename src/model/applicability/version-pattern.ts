import type { VersionTest } from "./expression.ts";
import { parseVersion, type VersionScheme } from "./versions.ts";

/**
 * Versions are compared from the left, piece by piece. This is the step for one piece of the version that a test
 * names.
 */
interface ComparisonStep {
  /** Patterns for the pieces that sort before it. */
  readonly lower: readonly string[];
  /** The pattern for the pieces that equal it, after which the next step decides. */
  readonly same: string;
}

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const NO_DIGIT = "(?![0-9])";
const NO_LETTER = "(?![A-Za-z])";

/**
 * A regular expression for the versions `[epoch:]version[-release]` that pass all the tests, for languages that
 * know neither RPM's order nor dpkg's. It reads what a system reports, so a missing epoch is 0.
 * PCRE, Python and JavaScript read it alike, and it has no backslash or quote to escape.
 */
export function versionPattern(tests: readonly VersionTest[], scheme: VersionScheme): string {
  return `^${tests.map((test) => lookahead(test, scheme)).join("")}`;
}

function lookahead({ comparison, version }: VersionTest, scheme: VersionScheme): string {
  const { epoch = scheme.epoch, upstream, release } = parseVersion(version);
  const parts = release === undefined ? [upstream] : [upstream, release];
  const steps = [epochStep(epoch), ...parts.flatMap(scheme.order === "rpm" ? rpmSteps : dpkgSteps)];
  const below = (onTie: readonly string[]): string =>
    either(
      steps.reduceRight(
        (rest, { lower, same }) => (rest.length > 0 ? [...lower, same + either(rest)] : lower),
        onTie,
      ),
    );
  const equal = steps.map(({ same }) => same).join("");
  return {
    "<": `(?=${below([])})`,
    ">=": `(?!${below([])})`,
    "<=": `(?=${below([""])})`,
    ">": `(?!${below([""])})`,
    "==": `(?=${equal})`,
    "!=": `(?!${equal})`,
  }[comparison];
}

function either(patterns: readonly string[]): string {
  return patterns.length > 1 ? `(?:${patterns.join("|")})` : (patterns[0] ?? "(?!)");
}

/** The letters that sort before a character. Capitals come first. */
function lettersBefore(character: string): string[] {
  const last = LETTERS[LETTERS.indexOf(character) - 1];
  return last === undefined ? [] : [last < "a" ? `[A-${last}]` : `[A-Za-${last}]`];
}

function numberStep(text: string): ComparisonStep {
  const digits = text.replace(/^0+(?=\d)/, "");
  const lower = digits.split("").flatMap((digit, at) => {
    const rest = "[0-9]".repeat(digits.length - at - 1);
    return digit === "0" ? [] : `${digits.slice(0, at)}[0-${Number(digit) - 1}]${rest}`;
  });
  if (digits.length > 1) lower.push(`[0-9]{1,${digits.length - 1}}`);
  return { lower: lower.length > 0 ? [`0*${either(lower)}${NO_DIGIT}`] : [], same: `0*${digits}${NO_DIGIT}` };
}

function epochStep(epoch: string): ComparisonStep {
  const none = "(?![0-9]+:)";
  const { lower, same } = numberStep(epoch);
  return lower.length > 0
    ? { lower: [none, ...lower], same: `${same}:` }
    : { lower, same: `(?:0+:|${none})` };
}

/** "~" < the end < "^" < letters < digits, and other characters only separate the runs. */
function rpmSteps(part: string): ComparisonStep[] {
  const stepOf = (run: string): ComparisonStep => {
    if (run === "") return { lower: ["~"], same: "(?:-|$)" };
    if (run === "~") return { lower: [], same: "~" };
    if (run === "^") return { lower: ["[-~]", "$"], same: "(?!~)[~^]" };
    if (/\d/.test(run)) {
      const { lower, same } = numberStep(run);
      return { lower: ["[-~^A-Za-z]", "$", ...lower], same };
    }
    const words = run.split("").flatMap((letter, at) => {
      const endings = [...lettersBefore(letter), ...(at > 0 ? [NO_LETTER] : [])];
      return endings.map((ending) => run.slice(0, at) + ending);
    });
    return { lower: ["[-~^]", "$", ...words], same: run + NO_LETTER };
  };
  return [...(part.match(/\d+|[A-Za-z]+|[~^]/g) ?? []), ""].map(stepOf).map(({ lower, same }) => ({
    lower: lower.length > 0 ? [`[._+]*${either(lower)}`] : [],
    same: `[._+]*${same}`,
  }));
}

/** Text and numbers by turns. In the text, "~" < its end < letters < the rest. Only the last "-" starts the release. */
function dpkgSteps(part: string): ComparisonStep[] {
  const end = "-(?!.*-)|$";
  const signs = ["[+]", "-", "[.]", ":", "(?!~)[~^]", "_"];
  const characterStep = (character: string): ComparisonStep => {
    if (character === "~") return { lower: [], same: "~" };
    const sign = "+-.:^_".indexOf(character);
    return sign < 0
      ? { lower: ["[~0-9]", end, ...lettersBefore(character)], same: character }
      : { lower: ["[~0-9A-Za-z]", end, ...signs.slice(0, sign)], same: signs[sign] ?? "" };
  };
  const steps = [...part.matchAll(/(?!$)(\D*)(\d*)/g)].flatMap(
    ([, text = "", digits = ""]): ComparisonStep[] => {
      const { lower, same } = numberStep(digits || "0");
      return [
        ...text.split("").map(characterStep),
        { lower: ["~"], same: `(?=[0-9]|${end})` },
        // A missing number is 0.
        lower.length > 0 ? { lower: [NO_DIGIT, ...lower], same } : { lower, same: `0*${NO_DIGIT}` },
      ];
    },
  );
  return [...steps, { lower: ["~"], same: `(?:${end})` }];
}
