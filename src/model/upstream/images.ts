// Fixes and checks that run while an image is built, and not on a running system.

export const IMAGE_FIX_LANGUAGES = {
  bootc: { system: "urn:xccdf:fix:script:bootc", extension: ".bo", placeholder: "bootc-populate" },
  hummingbird: { system: "urn:xccdf:fix:script:hummingbird", extension: ".sh", placeholder: "bash-populate" },
};

/** A product that asks for this language, which is off by default, gets a script of its fixes for each profile. */
export const IMAGE_SCRIPT = {
  language: "hummingbird",
  folder: "hummingbird_scripts",
  argument: "NEWROOT",
  /** Fixes write below `$NEWROOT`, so without it they would change the machine that builds the image. */
  preamble: `
NEWROOT=\${1-}
if [[ ! -d $NEWROOT ]]; then
    echo "The first argument must be the root folder of the image" >&2
    exit 1
fi
`,
} as const;

const IN_BOOTC_BUILD = "(rpm -q --quiet bootc && [ -e /run/.containerenv ])";

/** For each value of an SCE check's `environment` header, the shell condition under which the check can run. */
export const SCE_ENVIRONMENTS = new Map([
  ["any", ""],
  ["bootc", IN_BOOTC_BUILD],
  ["normal", `! ${IN_BOOTC_BUILD}`],
]);
