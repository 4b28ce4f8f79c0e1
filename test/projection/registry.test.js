import { createProjection, listProjections, registerProjection, Wcs } from "fits-hpx";
import { expect, test } from "vitest";

test("a user's projection reaches createProjection and headers", () => {
  const create = ({ stretch }) => ({
    forward: (phi, theta, out) => Object.assign(out, [phi, theta * stretch]),
    inverse: (x, y, out) => Object.assign(out, [x, y / stretch]),
  });
  const parameters = [{ name: "stretch", pv: 1, default: 2 }];
  registerProjection({ code: "MYP", name: "mine", origin: [0, 0], parameters, create });
  expect(createProjection("MYP").forwardMany([370], [5])).toEqual([Float64Array.of(10), Float64Array.of(10)]);
  expect(Wcs.fromHeader({ CTYPE1: "RA---MYP", CTYPE2: "DEC--MYP", PV2_1: 4 }).pixelToWorld([9, 19])).toEqual([
    10, 5,
  ]);
  expect(listProjections().map(({ code }) => code)).toContain("MYP");
});

test("refuses an unknown code, a taken one and an incomplete entry", () => {
  expect(() => createProjection("ZZZ")).toThrow(/unknown projection 'ZZZ'.*HPX/);
  expect(() => registerProjection(listProjections()[0])).toThrow(/already registered/);
  expect(() => registerProjection({ code: "ABC" })).toThrow(/needs a code/);
});

test.each(
  Object.entries({
    mollweide: "MOL",
    Aitoff: "AIT",
    HAMMER: "AIT",
    "hammer aitoff": "AIT",
    gnomonic: "TAN",
    orthographic: "SIN",
    mercator: "MER",
    stereographic: "STG",
    sinusoidal: "SFL",
    "plate-carree": "CAR",
    "Plate Carrée": "CAR",
    plate_carree: "CAR",
    healpix: "HPX",
    butterfly: "XPH",
    "Lambert azimuthal equal-area": "ZEA",
  }),
)("%s is %s", (name, code) => {
  expect(createProjection(name).code).toBe(code);
});

test("a misspelled name gets a guess, and a registered code comes before a name", () => {
  expect(() => createProjection("molweide")).toThrow(/did you mean Mollweide\?/);
  expect(() => createProjection("")).toThrow(/such as mollweide/);
  registerProjection({ ...listProjections()[0], code: "hammer", name: "mine" });
  expect(createProjection("hammer").code).toBe("hammer");
});
