import { IMAGE_FIX_LANGUAGES, IMAGE_SCRIPT } from "./upstream/images.ts";

interface FixLanguageInfo {
  readonly system: string;
  readonly extension: string;
  /** `(<placeholder> var_x)` in a fix stands for the value of the variable. */
  readonly placeholder?: string;
}

const script = (name: string): string => `urn:xccdf:fix:script:${name}`;

const TABLE = {
  bash: { system: script("sh"), extension: ".sh", placeholder: "bash-populate" },
  ansible: { system: script("ansible"), extension: ".yml", placeholder: "ansible-populate" },
  puppet: { system: script("puppet"), extension: ".pp", placeholder: "puppet-populate" },
  anaconda: { system: "urn:redhat:anaconda:pre", extension: ".anaconda", placeholder: "anaconda-populate" },
  ignition: { system: script("ignition"), extension: ".yml" },
  kubernetes: { system: script("kubernetes"), extension: ".yml" },
  blueprint: {
    system: "urn:redhat:osbuild:blueprint",
    extension: ".toml",
    placeholder: "blueprint-populate",
  },
  kickstart: { system: script("kickstart"), extension: ".cfg", placeholder: "kickstart-populate" },
  ...IMAGE_FIX_LANGUAGES,
};

export type FixLanguage = keyof typeof TABLE;
export const FIX_LANGUAGE: Readonly<Record<FixLanguage, FixLanguageInfo>> = TABLE;
export const FIX_LANGUAGES = Object.keys(TABLE) as FixLanguage[];

export function isShell(language: FixLanguage): boolean {
  return FIX_LANGUAGE[language].extension === ".sh";
}

/** Finds each `(word var_x)`, and captures the variable. */
export function placeholderPattern(word: string): RegExp {
  return new RegExp(`\\(${word}\\s*([^\\s)]+)\\)`, "g");
}

/** The languages of a product that names none. */
export const DEFAULT_FIX_LANGUAGES = FIX_LANGUAGES.filter((language) => language !== IMAGE_SCRIPT.language);

export const TEMPLATE_LANGUAGES = [...FIX_LANGUAGES, "oval", "cpe-oval", "sce-bash"] as const;
export type TemplateLanguage = (typeof TEMPLATE_LANGUAGES)[number];

/** The extensions of a rule's own files in a language. An SCE script may have any. */
export function sourceExtensions(language: TemplateLanguage): string[] | undefined {
  if (language === "sce-bash") return undefined;
  if (language === "oval" || language === "cpe-oval") return [".xml"];
  const { extension } = FIX_LANGUAGE[language];
  return extension === ".yml" ? [".yml", ".yaml"] : [extension];
}
