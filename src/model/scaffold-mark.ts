/** Begins the Jinja comment at the top of each file that `rule split --scaffold` writes. The build warns while it is there. */
export const SCAFFOLD_MARK = "{{# SCAFFOLD:";
