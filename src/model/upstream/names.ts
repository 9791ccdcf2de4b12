/** With these, tailorings and dashboards that were made for upstream's data streams keep working. */
export const DEFAULT_ID_NAMESPACE = "org.ssgproject";
export const DEFAULT_PUBLISHER = "SCAP Security Guide";

/** At the root of a tree: a `<contributor>` element for each person. */
export const CONTRIBUTORS_FILE = "Contributors.xml";

/** Upstream's tests list here what each profile selects, one entry a line. A rename has to update them. */
export const PINNED_PROFILES = "tests/data/profile_stability";

/** Upstream's tests list here every property of each product, in `<id>.yml`. */
export const PINNED_PRODUCTS = "tests/data/product_stability";

/** Names the folders of an installation, the manual page and the archives. */
export const DEFAULT_PACKAGE_NAME = "scap-security-guide";
