// The list of inputs that the page is served with.
import { namesShape } from "../../region/text/recognize.ts";
import type { Offer } from "../calls.ts";
import { OPENING, type Settings } from "../settings.ts";

export interface Listed extends Offer {
  /** How it is to be opened. */
  readonly settings?: Partial<Settings>;
}

interface Entry {
  readonly name?: string;
  readonly url: string;
  readonly options?: Readonly<Record<string, string | number | boolean | object>>;
}

function textOf(value: unknown): string {
  if (typeof value === "boolean") return String(Number(value));
  if (typeof value !== "object" || value === null) return String(value);
  return Object.entries(value)
    .map((choice) => choice.join("="))
    .join();
}

function listedOf({ name, url, options = {} }: Entry): Listed {
  const given = [...OPENING, "column"].filter((key) => options[key] !== undefined);
  const settings = Object.fromEntries(given.map((key) => [key, textOf(options[key])]));
  return { name: name ?? url, source: namesShape(url) ? url : new URL(url, location.href).href, settings };
}

/** A site that has no list has no inputs. */
export async function listedInputs(): Promise<Record<"inputs" | "overlays", Listed[]>> {
  const response = await fetch("inputs.json", { cache: "no-cache" });
  if (!response.ok) return { inputs: [], overlays: [] };
  try {
    const { inputs = [], overlays = [] } = await response.json();
    return { inputs: inputs.map(listedOf), overlays: overlays.map(listedOf) };
  } catch (cause) {
    throw new Error(`inputs.json cannot be read: ${(cause as Error).message}`, { cause });
  }
}

/** The last part of its path names it. The rest may hold a key. */
export function offerOfUrl(text: string): Offer {
  const path = URL.canParse(text) ? new URL(text).pathname : "";
  return { name: path.split("/").findLast(Boolean) ?? "the address", source: text };
}
