// Maps in unusual forms from astropy, healpy and fpack, through each conversion with no options.
import { join } from "node:path";
import { explain, openMap, toFits, toImage, toMap, toPng } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { CORPUS, usePeers } from "./peer.js";

const peer = usePeers();

async function expectColumns(map, columns, name) {
  expect(
    map.columns.map((column) => column.name),
    name,
  ).toEqual(Object.keys(columns));
  for (const [column, values] of Object.entries(columns))
    expect(await map.values(column), `${name}: ${column}`).toBeNear(values, 0);
}

test("each holds what was written, and a conversion keeps every column or names it", async () => {
  const forms = await peer("map_forms.write", workspace().folder);
  expect(forms.length).toBeGreaterThan(20);
  for (const [name, path, columns] of forms) {
    const map = await openMap(path);
    expect([explain(map).facts.nside, map.warnings], name).toEqual([4, []]);
    await expectColumns(map, columns, name);
    map.close();
    await expectColumns(await openMap(await toFits(await toMap(path))), columns, `${name}, as a map`);

    const image = await toImage(path);
    const leftOut = image.warningDetails.flatMap(({ facts }) => facts.columns ?? []);
    // Planes that are all left out go by the name of their vector.
    const isKept = ([column]) => !leftOut.includes(column) && !leftOut.includes(column.replace(/_\d+$/, ""));
    const kept = Object.fromEntries(Object.entries(columns).filter(isKept));
    await expectColumns(await toMap(await toFits(image)), kept, `${name}, as an image`);

    const figure = await toImage(path, { figure: { width: 64 } });
    expect(
      figure.warningDetails.map(({ code }) => code),
      name,
    ).toEqual(Object.keys(columns).length > 1 ? ["left-out"] : []);
    expect(String.fromCharCode(...(await toPng(figure, { width: 64 })).subarray(1, 4))).toBe("PNG");
  }
});

test("a form that cannot be read is named by every command", async () => {
  const { folder, refuses } = workspace();
  const netcdf = [join(CORPUS, "unusual/uxarray_no_metadata.nc"), "--assume-ordering"];
  for (const [path, word] of [...(await peer("map_forms.write_unreadable", folder)), netcdf])
    for (const [command, ...output] of [["info"], ["map", "out.fits"], ["image", "out.png"]])
      refuses([command, path, ...output], 1, word);
});
