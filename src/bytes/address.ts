export function isAddress(input: unknown): boolean {
  return (typeof input === "string" || input instanceof URL) && /^https?:\/\//i.test(String(input));
}

/** Of any scheme. A single letter is a Windows drive. */
export function hasScheme(text: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(text);
}

/** Without the credentials and the query, which may be secret. */
export function addressName(address: string | URL): string {
  if (!URL.canParse(address)) return "";
  const { protocol, host, pathname } = new URL(address);
  return protocol.startsWith("http") ? `${protocol}//${host}${pathname}` : "";
}

/** One step of a URL's path, as a name. */
export function unescapedName(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}
