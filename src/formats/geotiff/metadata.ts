// GDAL's metadata tag: a list of items in XML, each of the file or of one band.

export interface Item {
  readonly name: string;
  readonly value: string;
  /** The band, from 0. */
  readonly sample?: number;
  /** What GDAL takes it for: description, unittype, scale or offset. */
  readonly role?: string;
  readonly domain?: string;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function escaped(text: string): string {
  return text.replace(
    /[&<>"]/g,
    (mark) => `&${Object.keys(ENTITIES).find((key) => ENTITIES[key] === mark)};`,
  );
}

function unescaped(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos);/g, (_, name) => ENTITIES[name]);
}

/** GDAL escapes a value, and then the XML that holds it. */
export function metadataText(items: readonly Item[]): string {
  const lines = items.map(({ value, ...attributes }) => {
    const stated = Object.entries(attributes).map(([key, each]) => ` ${key}="${escaped(String(each))}"`);
    return `  <Item${stated.join("")}>${escaped(escaped(value.replace(/\p{Cc}/gu, " ")))}</Item>\n`;
  });
  return `<GDALMetadata>\n${lines.join("")}</GDALMetadata>\n`;
}

export function metadataItems(text: string): Item[] {
  return [...text.matchAll(/<Item\s([^<>]*)>([^<]*)<\/Item>/g)].map(([, attributes, value]) => {
    const attribute = (key: string): string | undefined =>
      new RegExp(`\\b${key}="([^"]*)"`).exec(attributes)?.[1];
    const sample = attribute("sample");
    return {
      name: unescaped(attribute("name") ?? ""),
      value: unescaped(unescaped(value)),
      sample: sample === undefined ? undefined : Number(sample),
      role: attribute("role"),
      domain: attribute("domain"),
    };
  });
}
