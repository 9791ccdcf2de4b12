import type { MergedChange } from "./pull-requests.ts";

/** The web page of a remote, without the user name or token that its URL may hold. */
export function webAddress(remote: string): string | undefined {
  const url = remote.includes("://") ? remote : remote.replace(/^([^/:]{2,}):\/?/, "ssh://$1/");
  if (!URL.canParse(url)) return undefined;
  const { protocol, origin, hostname, pathname } = new URL(url);
  const path = pathname.replace(/(\.git)?\/*$/, "");
  if (protocol === "https:" || protocol === "http:") return origin + path;
  return protocol === "ssh:" || protocol === "git:" ? `https://${hostname}${path}` : undefined;
}

export function linkTo({ request, hash }: MergedChange, web: string | undefined): string | null {
  if (!web) return null;
  if (!request) return `${web}/commit/${hash}`;
  return `${web}/${request.forge === "gitlab" ? "-/merge_requests" : "pull"}/${request.number}`;
}
