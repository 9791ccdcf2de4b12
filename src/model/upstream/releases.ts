/** How upstream's older releases differ. Their builder supplied things that the tree itself has since taken over. */

/** Up to v0.1.78, this template of the builder's settings gave the tree its OVAL version. */
export const BUILDER_SETTINGS = "build_config.yml.in";
export const BUILDER_PROPERTY = "target_oval_version";
export const BUILDER_PROPERTIES = { target_oval_version: [5, 11], target_oval_version_str: "5.11" };

/** The last number of the oldest release that builds, v0.1.76. */
export const OLDEST_PATCH = 76;

/** Before v0.1.78, macros saw the names of the file that called them, and files saw what macro files set. */
export const FIRST_PATCH_WITH_ISOLATED_MACROS = 78;
