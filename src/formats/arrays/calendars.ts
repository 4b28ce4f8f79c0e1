// Dates in the calendars of CF 1.13, section 4.4. A moment is milliseconds from the start of year 1.

export const DAY_MS = 86_400_000;

type Day = readonly [year: number, month: number, day: number];

export interface Calendar {
  /** Whether its recent dates are those of the real world. */
  readonly isReal: boolean;
  dayOf(date: Day): number;
  dateOf(day: number): Day;
}

const MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** `daysBefore` counts the days before a year. */
function calendarOf(daysBefore: (year: number) => number, isReal = false): Calendar {
  const monthsOf = (year: number): number[] => {
    const length = daysBefore(year + 1) - daysBefore(year);
    return length === 360 ? Array(12).fill(30) : MONTHS.with(1, length - 337);
  };
  const meanYear = (daysBefore(401) - daysBefore(1)) / 400;
  return {
    isReal,
    dayOf: ([year, month, day]) =>
      monthsOf(year)
        .slice(0, month - 1)
        .reduce((total, length) => total + length, daysBefore(year) + day - 1),
    dateOf(day: number): Day {
      let year = Math.floor(day / meanYear) + 2;
      while (daysBefore(year) > day) year--;
      const months = monthsOf(year);
      let [month, rest] = [0, day - daysBefore(year)];
      while (rest >= months[month]) rest -= months[month++];
      return [year, month + 1, rest + 1];
    },
  };
}

const every = (years: number, year: number): number => Math.floor((year - 1) / years);
const GREGORIAN = calendarOf((y) => 365 * (y - 1) + every(4, y) - every(100, y) + every(400, y), true);
// Its year 1 began two days before the Gregorian one.
const JULIAN = calendarOf((y) => 365 * (y - 1) + every(4, y) - 2);
const REFORM = GREGORIAN.dayOf([1582, 10, 15]);
const MIXED: Calendar = {
  isReal: true,
  dayOf: (date) => (GREGORIAN.dayOf(date) >= REFORM ? GREGORIAN : JULIAN).dayOf(date),
  dateOf: (day) => (day >= REFORM ? GREGORIAN : JULIAN).dateOf(day),
};

/** Undefined for one that has no dates, such as "none". */
export function calendarNamed(name = "standard"): Calendar | undefined {
  const word = name.toLowerCase();
  if (word === "standard" || word === "gregorian") return MIXED;
  if (["proleptic_gregorian", "utc", "tai"].includes(word)) return GREGORIAN;
  if (word === "julian") return JULIAN;
  const days = /^(360|365|366)_day$/.exec(
    word.replace(/^no_?leap$/, "365_day").replace("all_leap", "366_day"),
  );
  return days ? calendarOf((year) => Number(days[1]) * (year - 1)) : undefined;
}

/** All the moments that a date stands for: "2020-01" is a whole month. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

const DATE =
  /^(-?\d{1,6})-(\d\d?)(?:-(\d\d?)(?:[T _]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?)?\s*(?:Z|UTC|GMT|([+-])(\d\d?):?(\d\d)?)?$/i;

/** Undefined if the text is no date of this calendar. */
export function periodOf(text: string, calendar: Calendar): Period | undefined {
  const [, year, month, day, hour, minute, second, sign, zoneHour, zoneMinute] = DATE.exec(text) ?? [];
  if (!year) return undefined;
  const date: Day = [Number(year), Number(month), Number(day ?? 1)];
  const [h, m, s, zoneH, zoneM] = [hour, minute, second, zoneHour, zoneMinute].map((each) =>
    Number(each ?? 0),
  );
  if (calendar.dateOf(calendar.dayOf(date)).join() !== date.join() || h > 24 || m > 59 || s >= 61)
    return undefined;
  const zone = (sign === "-" ? -1 : 1) * (60 * zoneH + zoneM);
  const start = calendar.dayOf(date) * DAY_MS + Math.round(1000 * (60 * (60 * h + m - zone) + s));
  if (!day) {
    const next: Day = date[1] === 12 ? [date[0] + 1, 1, 1] : [date[0], date[1] + 1, 1];
    return { start, end: calendar.dayOf(next) * DAY_MS };
  }
  const length = second?.includes(".") ? 1 : second ? 1000 : minute ? 60_000 : hour ? 3_600_000 : DAY_MS;
  return { start, end: start + length };
}

/** In full, as 2020-01-02T06:00:00.000. */
export function dateText(moment: number, calendar: Calendar): string {
  const days = Math.floor(moment / DAY_MS);
  const [year, month, day] = calendar.dateOf(days);
  const digits = (value: number, count: number): string => String(Math.abs(value)).padStart(count, "0");
  const time = new Date(moment - days * DAY_MS).toISOString().slice(10, -1);
  return `${year < 0 ? "-" : ""}${digits(year, 4)}-${digits(month, 2)}-${digits(day, 2)}${time}`;
}
