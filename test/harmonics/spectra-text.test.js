import { openBeam, openSpectra } from "fits-hpx/harmonics";
import { expect, test } from "vitest";

async function read(text, form) {
  const warnings = [];
  const spectra = await openSpectra(Buffer.from(text), {
    form,
    onWarning: ({ message }) => warnings.push(message),
  });
  return [spectra, warnings.join("; ")];
}

const D = Math.PI / 3;

test.each([
  ["ell,TT\n0,1\n1,2\n", undefined, { TT: [1, 2] }, /^$/],
  ["\ufeffl;Cl\r\n2;5\r\n3;6\r\n", undefined, { TT: [0, 0, 5, 6] }, /^$/],
  ["# l D_l\n2 1.0D+00\n", undefined, { TT: [0, 0, D] }, /^$/],
  ["3\n4\n5\n", undefined, { TT: [3, 4, 5] }, /taken for C\(l\)/],
  ["0 3\n1 4\n", "cl", { TT: [3, 4] }, /^$/],
  ["#  L  TT  EE  PP\n  2  1  2  9\n", "dl", { TT: [0, 0, D], EE: [0, 0, 2 * D] }, /left out: 'PP'/],
  [
    "# total [l(l+1)/2pi] C_l's\n# 1:l 2:TT 3:TE\n2 1 3\n",
    undefined,
    { TT: [0, 0, D], TE: [0, 0, 3 * D] },
    /^$/,
  ],
  [
    "0 1 2 3 4\n1 1 2 3 4\n",
    "cl",
    { TT: [1, 1], EE: [2, 2], BB: [3, 3], TE: [4, 4] },
    /taken for TT, EE, BB and TE/,
  ],
])("%j is read", async (text, form, expected, warning) => {
  const [spectra, warnings] = await read(text, form);
  expect(Object.keys(spectra)).toEqual(Object.keys(expected));
  expect(Object.values(spectra)).toBeNear(Object.values(expected), 1e-15);
  expect(warnings).toMatch(warning);
});

test.each([
  ["# L TT EE BB TE\n2 1 1 1 1\n", /starts at l = 2.*form: "dl"/],
  ["2 1000\n3 900\n", /starts at l = 2/],
  ["0 1\n1 1\n5 1\n", /5 follows 1/],
  ["0 1\n1 1\n1 1\n2 1\n", /1 follows 1/],
  ["ell,ellMin,ellMax,TT\n2.6,2,3,1\n", /every l/],
  ["0 1 2 3\n1 1 2 3\n", /names the columns/],
  ["ell TT\n0 1\n1\n", /line 3 has 1 columns/],
  ["ell TT\n0 1\n1 x\n", /line 3 has 'x'/],
  ["ell EE\n0 1\n", /no column is named TT/],
  ["0,5\n0,25\n0,125\n", /names the columns/],
  ["", /no rows/],
])("%j is refused", (text, message) => expect(read(text)).rejects.toThrow(message));

test("a beam is read with or without its l", async () => {
  for (const text of ["1\n0.5\n", "# l b(l)\n0 1\n1 0.5\n"])
    expect(await openBeam(Buffer.from(text))).toBeNear([[1, 0.5]], 0);
  await expect(openBeam(Buffer.from("2 1\n3 1\n"))).rejects.toThrow(/start at l = 0/);
});
