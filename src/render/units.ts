// Units and numbers as they are printed: sr⁻¹, µK, 2×10⁻⁵.

const RAISED = new Map([..."0123456789+-"].map((plain, i) => [plain, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"[i]]));
/** The FITS standard's m**2, m^2 and m^(-2). */
const MARKED_POWER = /(?:\*\*|\^)(?:\(([+-]?\d+)\)|\{([+-]?\d+)\}|([+-]?\d+)(?!\d|\.\d))/g;
/** Its m2 and s-1, but not the end of 1e-3 or of a name such as CO2 or J2000. */
const BARE_POWER = /(?<![\w^*-])([A-Za-zµ]+)(-\d|(?<=[a-z]|\b[KJW]|[a-z]V)[2-4])(?![\w^*]|\.\d)/g;

function raised(power: string): string {
  return [...power].map((character) => RAISED.get(character)).join("");
}

/** Whatever is not understood stays as it was written. */
export function typeset(unit: string): string {
  if (/^\s*(unknown|none|n\/a)\s*$/i.test(unit)) return "";
  return unit
    .trim()
    .replace(BARE_POWER, (_, name: string, power: string) => name + raised(power))
    .replace(MARKED_POWER, (_, ...powers: (string | undefined)[]) => raised(powers.find(Boolean) ?? ""))
    .replace(/(?<![A-Za-z])(?:u|mu|micro)(?=(K|Jy|m|s|G|V)(?![a-z]))/g, "µ")
    .replace(/(?<=[A-Za-z⁰-⁹¹²³])[.*](?=[A-Za-zµ])/g, " ");
}

export function powerOfTen(power: number): string {
  return `10${raised(String(power))}`;
}

function scientific(value: number): string {
  const [digits, power] = value.toExponential().split("e");
  const factor = { "1": "", "-1": "-" }[digits] ?? `${digits}×`;
  return factor + powerOfTen(Number(power));
}

/** Numbers for one axis, all in one notation, to at most `digits` significant digits. */
export function numberLabels(values: readonly number[], digits = 12): string[] {
  const rounded = values.map((value) => Number(value.toPrecision(digits)));
  const sizes = rounded.map(Math.abs).filter((size) => size > 0);
  const isPlain = sizes.every((size) => size >= 1e-4 && size < 1e6);
  return rounded.map((value) =>
    (isPlain || value === 0 ? String(value) : scientific(value)).replace("-", "−"),
  );
}
