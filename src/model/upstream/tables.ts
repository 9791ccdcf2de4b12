/** Upstream's release archive has every table. Its packages leave out DISA's own STIG and the table of all references. */
export function isInstalledTable(path: string): boolean {
  return !/(?:^|\/)(?:table-[^/]+-stig-manual|tables-[^/]+-all)\.html$/.test(path);
}
