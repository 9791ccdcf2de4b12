/** A name as the schema of a CPE dictionary demands it. */
export const CPE_NAME = /^[cC][pP][eE]:\/[AHOaho]?(:[A-Za-z0-9._\-~%]*){0,6}$/;

export const CPE_NAME_FORM =
  'expected a CPE name such as "cpe:/o:acme:linux:9", with at most six parts of letters, digits and "._-~%"';
