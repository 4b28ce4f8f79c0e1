// Which format a file's name asks for.

export type OutputFormat = "fits" | "png" | "svg" | "csv" | "geotiff";

/** In lower case, without the dot or a further .gz. */
export function extensionOf(name: string): string {
  return /[^/\\]\.([^./\\]+)$/.exec(name.replace(/\.gz$/i, ""))?.[1].toLowerCase() ?? "";
}

/** FITS, unless the name says otherwise. */
export function formatOfName(name: string): OutputFormat {
  const extension = extensionOf(name);
  if (extension === "tif" || extension === "tiff") return "geotiff";
  return extension === "png" || extension === "svg" || extension === "csv" ? extension : "fits";
}
