/** The CMake call that declares a derivative. Its arguments are the product, the family and the derivative's id. */
export const DERIVATIVE_CALL = "ssg_build_derivative_product";

/** A derivative of upstream's has no reference with this in its id, as the STIG's `RHEL-09-211010` has. */
export const VENDOR_REFERENCES = "RHEL";

/** The Python constant that holds the notice of a family such as `centos`, and the id of that notice in XCCDF. */
export function noticeOfFamily(family: string): { constant: string; id: string } {
  return { constant: `${family.toUpperCase()}_NOTICE`, id: `${family}_warning` };
}

/** What upstream's OVAL calls a derivative: "CentOS 9", for the CPE "CentOS Stream 9" and the product `rhel9`. */
export function nameOfDerivative(cpeTitle: string, productId: string): string {
  const [family = ""] = cpeTitle.split(" ");
  return `${family} ${/\d*$/.exec(productId)?.[0] ?? ""}`.trim();
}
