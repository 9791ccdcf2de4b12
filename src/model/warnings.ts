/** The category of a warning that a rule's fix can lock people out. The header of a script or playbook repeats it. */
export const LOCKOUT = "lockout";

/** XCCDF's list of categories is closed. */
export function xccdfCategoryOf(category: string): string {
  return category === LOCKOUT ? "functionality" : category;
}
