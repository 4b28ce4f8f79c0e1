// Which format a file's name asks for.

export type OutputFormat = "fits" | "png" | "svg" | "csv";

/** In lower case, without the dot or a further .gz. */
export function extensionOf(name: string): string {
  return /[^/\\]\.([^./\\]+)$/.exec(name.replace(/\.gz$/i, ""))?.[1].toLowerCase() ?? "";
}

/** FITS, unless the name says otherwise. */
export function formatOfName(name: string): OutputFormat {
  const extension = extensionOf(name);
  return extension === "png" || extension === "svg" || extension === "csv" ? extension : "fits";
}
