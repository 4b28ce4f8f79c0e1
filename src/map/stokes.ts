// Which columns are parts of a polarized field, by their names.
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import type { Kind, Meaning } from "./meaning.ts";

/** The two signs of U: IAU measures the angle from north through east, and COSMO through west. */
export type PolarizationConvention = "IAU" | "COSMO";
export const CONVENTIONS: readonly PolarizationConvention[] = ["IAU", "COSMO"];
export const CONVENTION_KEYS: readonly string[] = ["POLCCONV", "POLCONV", "POL_CONV"];

interface Named {
  readonly name: string;
  readonly meaning?: Meaning;
  readonly cards?: readonly Card[];
}

/** Starts the TUTYP of a variable of Earth science, before its standard name. */
export const CF_PREFIX = "cf:";

export function isOfEarth({ cards = [] }: Named): boolean {
  return cards.some(({ key, value }) => key === "TUTYP" && String(value).startsWith(CF_PREFIX));
}

/** There, u is the wind and q the humidity. */
function stokesWords(column: Named): string {
  return isOfEarth(column) ? "" : column.name.toUpperCase();
}

/** Names that say that Q or U is only what the column is about. */
const ABOUT =
  /VAR|(?<!RE)COV|ERR|SIG(?!NAL)|RMS|STD|UNCERT|OBS(?!ERVED)|(?<!W)HIT|WHT|(WEIGHT|MASK|FLAG)(?!G?ED)/;
/** The kinds that Q and U can have, and those that their products can. */
const FIELD_KINDS: readonly Kind[] = ["intensity", "amount"];
const PRODUCT_KINDS: readonly Kind[] = [...FIELD_KINDS, "variance", "weight"];

function isField({ name, meaning }: Named): boolean {
  return !ABOUT.test(name.toUpperCase()) && FIELD_KINDS.includes(meaning?.kind ?? "intensity");
}

function isProduct({ meaning }: Named): boolean {
  return PRODUCT_KINDS.includes(meaning?.kind ?? "intensity");
}

/** One or two Stokes letters as a word of a name, as in Q_STOKES, STOKESQ and QU_COV. */
function wordPattern(letters: string): RegExp {
  return new RegExp(`(?<=^|[^A-Z]|STOKES|COV)(?:${letters})(?=$|[^A-Z]|POL|STOKES|COV)`);
}

/** Sets of columns whose names differ in these words alone. */
function findSets<T extends Named>(columns: readonly T[], [first, ...others]: readonly string[]): T[][] {
  const pattern = wordPattern(first);
  return columns.flatMap((column) => {
    const name = stokesWords(column);
    if (!pattern.test(name)) return [];
    const partners = others.flatMap(
      (word) => columns.find((other) => other.name.toUpperCase() === name.replace(pattern, word)) ?? [],
    );
    return partners.length === others.length ? [[column, ...partners]] : [];
  });
}

/** The [Q, U] pairs among columns. */
export function findStokes<T extends Named>(columns: readonly T[]): T[][] {
  return findSets(columns.filter(isField), ["Q", "U"]);
}

/** What a change of frame turns: pairs such as [Q, U] and [IQ, IU], and the covariances [QQ, QU, UU]. */
export function findTurning<T extends Named>(columns: readonly T[]): T[][] {
  const words = [
    ["IQ", "IU"],
    ["TQ", "TU"],
    ["QV", "UV"],
    ["QQ", "QU", "UU"],
  ];
  return [...findStokes(columns), ...words.flatMap((set) => findSets(columns.filter(isProduct), set))];
}

/** Whether a column's name says that it depends on the direction of north. */
export function isPolarized(column: Named): boolean {
  return wordPattern("[QU]|[IT][QU]|Q[QUV]|U[UV]").test(stokesWords(column));
}

/** Whether a column changes sign with U. */
export function isOddInU(column: Named): boolean {
  const name = stokesWords(column);
  return wordPattern("[ITQ]U|UV").test(name)
    ? isProduct(column)
    : wordPattern("U").test(name) && isField(column);
}

/** The columns that change sign with U. Beside a Q and U pair, a lone U is something else, such as MAG_U. */
export function findOddInU<T extends Named>(columns: readonly T[]): T[] {
  const paired = findStokes(columns).flat();
  const isLone = (column: T): boolean =>
    wordPattern("U").test(column.name.toUpperCase()) && !paired.includes(column);
  return columns.filter((column) => isOddInU(column) && !(paired.length > 0 && isLone(column)));
}

/** Undefined where no card states it. `purpose` completes the error for a card that is neither. */
export function statedConvention(
  cards: readonly Card[],
  purpose: string,
): PolarizationConvention | undefined {
  const header = new Header(cards);
  const key = CONVENTION_KEYS.find((each) => header.string(each));
  const word = key && header.string(key)?.toUpperCase();
  if (!word) return undefined;
  if (word === "IAU") return word;
  if (word.startsWith("COSMO")) return "COSMO";
  throw new DataError(`${key} must be COSMO or IAU ${purpose}, got ${shown(word)}`);
}

/** The values of a STOKES axis: FITS Standard 4.0, table 29. */
export function stokesName(code: number): string | undefined {
  return code > 0
    ? ["I", "Q", "U", "V"][code - 1]
    : ["RR", "LL", "RL", "LR", "XX", "YY", "XY", "YX"][-code - 1];
}
