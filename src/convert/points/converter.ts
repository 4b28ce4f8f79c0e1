import { about, DataError, ParameterError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import type { PointKind } from "../../formats/catalogue/positions.ts";
import { joinSexagesimal, type PointColumns, readCoordinates } from "../../formats/catalogue/positions.ts";
import { checkWidth, fieldOf, widthOf } from "../../formats/catalogue/table-columns.ts";
import type { Row, TextRows } from "../../formats/catalogue/text-table.ts";
import { openData } from "../../formats/open.ts";
import { describeFrame, type Frame, toFrame } from "../../sphere/frame.ts";
import { frameTransform } from "../../sphere/frame-transform.ts";
import { formatSexagesimal } from "../../sphere/sexagesimal.ts";
import { latitudeLabel, longitudeLabel } from "../../wcs/frame-cards.ts";
import type { CoordsFlags } from "../../cli/coords-options.ts";
import { type Cells, Space } from "./space.ts";
import { nameOf, placeNamed, print, readingOf } from "../../cli/files.ts";
import { warn } from "../../cli/messages.ts";
import { pointColumns, rowsOfArguments, rowsOfFile, tablePath } from "./columns.ts";

/** The kinds that the points may be, the usual one first. */
function sourceKinds({ from, to }: CoordsFlags, { isMap }: Space): PointKind[] {
  if (from) return [from];
  const kinds: PointKind[] = isMap ? ["world", "healpix"] : ["pixel", "world", "healpix"];
  const others = kinds.filter((kind) => kind !== to);
  return to === "world" ? [...others, to] : others;
}

class Converter {
  private readonly space: Space;
  private readonly flags: CoordsFlags;
  private readonly columns: PointColumns;
  private readonly to: PointKind;
  private readonly origin: number;
  /** The frames of the world coordinates that are read, and of those that are printed. */
  private readonly frames: [Frame, Frame];
  private readonly cells: Cells | undefined;

  constructor(space: Space, flags: CoordsFlags, columns: PointColumns) {
    this.space = space;
    this.flags = flags;
    this.columns = columns;
    this.to = flags.to ?? (columns.kind !== "world" ? "world" : space.isMap ? "healpix" : "pixel");
    this.origin = Number(flags.origin ?? 1);
    const asked = flags.frame === undefined ? undefined : toFrame(flags.frame, "--frame");
    // Columns named l and b are galactic whatever the file is; ra and dec are in the file's own system.
    const named =
      columns.frame &&
      space.frame.name !== "unknown" &&
      longitudeLabel(columns.frame) !== longitudeLabel(space.frame)
        ? columns.frame
        : undefined;
    this.frames = [(this.to === "world" ? named : (asked ?? named)) ?? space.frame, asked ?? space.frame];
    if (named && this.frames[0] === named)
      warn([
        notice("default-chosen", `the columns are ${describeFrame(named)} by their names, and are converted`),
      ]);
    this.cells = [columns.kind, this.to].includes("healpix") ? space.cells() : undefined;
    if (space.isCube && columns.kind === "pixel" && columns.places.length < 3)
      throw new ParameterError("a pixel of a cube needs its face as a third number");
  }

  private readCells(rows: readonly Row[], { size }: Cells): bigint[] {
    const parse = (text: string): bigint | undefined => {
      const digits = /^(-1|\+?\d{1,20})([.,]0*)?$/.exec(text)?.[1];
      return digits && BigInt(digits) < size ? BigInt(digits) : undefined;
    };
    return rows.map((row) => fieldOf(row, this.columns.places[0], `a cell from 0 to ${size - 1n}`, parse));
  }

  private worldColumns(world: readonly Float64Array[]): [string, unknown[]][] {
    const [lons, lats] = frameTransform(this.space.frame, this.frames[1]).convertMany(world[0], world[1]);
    const label = longitudeLabel(this.frames[1]);
    const names = [
      ...(/^[XT]LON$/.test(label) ? ["lon", "lat"] : [label, String(latitudeLabel(label))]),
      ...this.space.furtherNames("world"),
    ];
    const styles = [label === "RA" ? "hours" : "longitude", "latitude"] as const;
    return [lons, lats, ...world.slice(2)].map((values, axis) => [
      names[axis].toLowerCase().replace(/\W/g, "_"),
      Array.from(values, (value) =>
        this.flags.sexagesimal && axis < 2 ? formatSexagesimal(value, styles[axis]) : value,
      ),
    ]);
  }

  private pixelColumns(pixels: readonly ArrayLike<number>[]): [string, unknown[]][] {
    const names = ["x", "y", ...this.space.furtherNames("pixel")];
    return pixels.map((values, axis) => [names[axis], Array.from(values, (value) => value + this.origin)]);
  }

  /** Named columns of results. Between pixels and the cells that they are, no angle is worked out. */
  convert(rows: readonly Row[]): [string, unknown[]][] {
    const { space, columns, cells, to } = this;
    let world: Float64Array[];
    if (cells && columns.kind === "healpix") {
      const given = this.readCells(rows, cells);
      const pixels = to === "pixel" && cells.tie && given.map((cell) => cells.tie?.pixelsOf(cell)[0]);
      if (pixels)
        return this.pixelColumns(
          (space.isCube ? [0, 1, 2] : [0, 1]).map((axis) => pixels.map((pixel) => pixel?.[axis] ?? NaN)),
        );
      const centers = given.map((cell) => cells.center(cell));
      world = [0, 1].map((axis) => Float64Array.from(centers, (center) => center[axis]));
    } else if (columns.kind === "pixel") {
      const pixels = readCoordinates(rows, columns, false).map((axis) =>
        axis.map((value) => value - this.origin),
      );
      if (to === "healpix" && cells?.tie)
        return [["healpix", rows.map((_, i) => cells.tie?.cellAt64(pixels.map((axis) => axis[i])))]];
      world = space.toWorld(pixels);
    } else {
      world = readCoordinates(rows, columns, longitudeLabel(this.frames[0]) === "RA");
      frameTransform(this.frames[0], space.frame).convertMany(world[0], world[1], [world[0], world[1]]);
    }
    if (cells && to === "healpix")
      return [["healpix", rows.map((_, i) => cells.pixelAt(world[0][i], world[1][i]))]];
    return to === "pixel" ? this.pixelColumns(space.toPixels(world)) : this.worldColumns(world);
  }
}

async function convertAll(
  tables: AsyncIterable<TextRows> | TextRows[],
  space: Space,
  flags: CoordsFlags,
): Promise<void> {
  let converter: Converter | undefined;
  let width = 0;
  for await (const table of tables) {
    const isFirst = !converter;
    const joins =
      !flags.columns &&
      !table.titles.some((row) => row.length > 2 && row.length === table.rows[0].fields.length);
    const rows = joins ? table.rows.map(joinSexagesimal) : table.rows;
    converter ??= new Converter(
      space,
      flags,
      pointColumns(
        table,
        sourceKinds(flags, space),
        (kind) => space.furtherNames(kind),
        space.frame,
        flags.columns,
      ),
    );
    width ||= flags.columns ? Infinity : widthOf(table.titles, rows[0]);
    for (const row of rows) checkWidth(row, width);
    const results = converter.convert(rows);
    const lines = rows.map((_, i) => results.map(([, values]) => values[i]).join(","));
    await print(`${[...(isFirst ? [results.map(([name]) => name).join(",")] : []), ...lines].join("\n")}\n`);
  }
}

export async function coords(file: string, words: string[], flags: CoordsFlags): Promise<void> {
  const path = tablePath(words);
  if (path === "-" && file === "-")
    throw new ParameterError("stdin cannot hold both the header and the points");
  const space = await about(
    nameOf(file),
    async () => new Space(await openData(await placeNamed(file), readingOf(flags)), flags),
  );
  if (path !== undefined) await about(nameOf(path), () => convertAll(rowsOfFile(path), space, flags));
  else {
    const [usual] = sourceKinds(flags, space);
    const width = usual === "healpix" || (words.length === 1 && !flags.from) ? 1 : 2;
    await convertAll([rowsOfArguments(words, width)], space, flags).catch((error) => {
      throw error instanceof DataError
        ? new ParameterError(error.message.replace(/^line/, "point").replace(/; choose columns.*/, ""))
        : error;
    });
  }
  warn(space.warnings);
}
