// What the page says of an input, and the choices that it offers for it.
import { distinct } from "../../core/notice.ts";
import type { Card } from "../../fits/card.ts";
import { layoutsFor } from "../../layout/sheets.ts";
import { areColors } from "../../map/color.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { describePositions } from "../../map/further-axes.ts";
import { columnsOfImage } from "../../map/image-columns.ts";
import type { StoreFacts } from "../../map/parts.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { findStokes } from "../../map/stokes.ts";
import { listProjections } from "../../projection/registry.ts";
import { explain } from "../../report/explain.ts";
import type { Report } from "../../report/map-report.ts";
import { unturned } from "../../sphere/euler.ts";
import { describeFrame, type Frame, sameFrame, toFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { fromIcrs } from "../../sphere/frame-matrices.ts";
import type { Choice, Description, Slider } from "../calls.ts";
import type { Input } from "./input.ts";
import { TERMS } from "./terms.ts";

/** The choice of all three channels of a picture. */
export const IN_COLOR = "color";
/** The choice of an image's own pixels. */
export const AS_STORED = "stored";
const USUAL_PROJECTIONS = ["MOL", "SIN", "AIT", "CAR", "TAN", "STG", "ZEA", "MER", "HPX"];
const MOST_LABELS = 20_000;
const FRAMES = ["icrs", "galactic", "ecliptic", "supergalactic", "fk4"];

export function columnsOf({ map, image }: Input): readonly ColumnLayout[] {
  if (map) return map.parts.columns;
  const { wcs } = image as SkyImage;
  return columnsOfImage(image as SkyImage, wcs.sky?.celestial.face === undefined ? 2 : 3).columns;
}

export function frameOf({ map, image }: Input): Frame {
  return map?.frame ?? image?.wcs.frame ?? UNKNOWN_FRAME;
}

export function isEarth({ label, turn }: Frame): boolean {
  return label === "TLON" || turn?.startsWith("TLON") === true;
}

function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** A column is chosen by its name where that tells it apart, so that the choice can last to another file. */
export function columnChoices(input: Input): Choice[] {
  const columns = columnsOf(input);
  const areApart = new Set(columns.map(({ name }) => name)).size === columns.length;
  const choices = columns.map(({ name, positions = [] }, place): Choice => {
    const where = describePositions(positions);
    return [areApart ? name : `#${place + 1}`, where ? `${name}: ${where}` : name];
  });
  return areColors(columns) ? [[IN_COLOR, "In color"], ...choices] : choices;
}

export function projectionChoices({ map, image }: Input): Choice[] {
  if (!map && !image?.wcs.sky) return [];
  const rank = (code: string): number => USUAL_PROJECTIONS.indexOf(code) + 1 || USUAL_PROJECTIONS.length + 1;
  return listProjections()
    .filter(({ code }) => code.length === 3)
    .sort((a, b) => rank(a.code) - rank(b.code))
    .map(({ code, name }) => [code, code === "SIN" ? "Globe (SIN)" : `${capitalized(name)} (${code})`]);
}

export function layoutChoices({ map, image }: Input): Choice[] {
  const layouts = map ? layoutsFor(map.grid).map((layout): Choice => [layout, `Layout: ${layout}`]) : [];
  return image ? [[AS_STORED, "Pixels as stored"], ...layouts] : layouts;
}

export function frameChoices(own: Frame): Choice[] {
  const others = fromIcrs(unturned(own)[0]) ? FRAMES : [];
  const named = (name: string): Choice => [name, capitalized(describeFrame(toFrame(name)))];
  const listed = others.find((name) => sameFrame(toFrame(name), own));
  return [["", capitalized(describeFrame(own))], ...others.filter((name) => name !== listed).map(named)];
}

function hduChoices({ lines }: Report): Choice[] {
  const listed = lines.filter(([label]) => /^HDU \d+$/.test(label));
  return listed.map(([label, text]) => [label.slice(4), `${label.slice(4)}: ${text}`]);
}

function slidersOf(store: StoreFacts | undefined): Slider[] {
  return (store?.axes ?? [])
    .filter(({ length }) => length > 1)
    .map(({ name, length, index, labelAt }) => ({
      ...{ name, length, index, label: labelAt(index) },
      labels: Array.from({ length: length > MOST_LABELS ? 0 : length }, (_, place) => labelAt(place)),
    }));
}

function cardText({ key, value, comment }: Card): string {
  if (value === undefined) return `${key.padEnd(8)}${comment ?? ""}`;
  return `${key.padEnd(8)}= ${value}${comment ? ` / ${comment}` : ""}`;
}

export function describe(input: Input): Description {
  const { contents, map, image } = input;
  const subject = contents.map ?? contents.image ?? contents.catalogue ?? contents.header;
  const report = explain(subject);
  const notices = distinct([...report.warningDetails, ...((image ?? map)?.warningDetails ?? [])]);
  // The viewer draws a multi-order map from its own cells, and so loses nothing.
  const isSpared = (code: string): boolean => code === "detail-lost" && Boolean(map?.parts.multiOrder);
  // The sliders say which time and level are shown.
  const told = notices.filter(
    ({ code, facts }) => !isSpared(code) && !(code === "default-chosen" && facts.axes),
  );
  const store = (contents.map ?? contents.image)?.parts.store;
  const frame = frameOf(input);
  return {
    lines: report.lines,
    warnings: told.map((notice) => notice.wordedFor(TERMS)),
    codes: told.map(({ code }) => code),
    header: ((contents.image ?? map)?.header.cards ?? []).map(cardText).join("\n"),
    hdus: store ? store.groups.map((group): Choice => [group, group]) : hduChoices(report),
    hduWord: store ? "Group" : "HDU",
    sliders: slidersOf(store),
    isStore: Boolean(store && contents.map),
    columnWord: image ? "Plane" : "Column",
    columns: columnChoices(input),
    projections: projectionChoices(input),
    layouts: layoutChoices(input),
    frames: frameChoices(frame),
    isEarth: isEarth(frame),
    isPolarized: findStokes(columnsOf(input)).length > 0,
    hasSky: Boolean(map ?? image?.wcs.sky),
    isDistorted: image?.wcs.distortion !== undefined,
  };
}
