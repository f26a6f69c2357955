// Numbers, times and the API's names as people write them.

const LOCALE = "en-GB";
const DAY = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeZone: "UTC" });
const HOUR = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeStyle: "short", timeZone: "UTC" });
const SECOND = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeStyle: "medium" });
const RELATIVE = new Intl.RelativeTimeFormat(LOCALE, { numeric: "auto" });
const ORDINALS = new Intl.PluralRules(LOCALE, { type: "ordinal" });
const ORDINAL_ENDINGS = { one: "st", two: "nd", few: "rd" };
const SECONDS_IN = { year: 31_536_000, month: 2_592_000, day: 86_400, hour: 3600, minute: 60 };

export function number(value) {
  if (value == null) return "–";
  const isRound = Number.isInteger(value) || Math.abs(value) >= 100;
  return value.toLocaleString(LOCALE, isRound ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export const count = (value, noun, plural = `${noun}s`) => `${number(value)} ${value === 1 ? noun : plural}`;

export const ordinal = (rank) => number(rank) + (ORDINAL_ENDINGS[ORDINALS.select(rank)] ?? "th");

export function percent(share) {
  if (share > 0 && share < 0.001) return "<0.1%";
  const digits = share < 0.1 || (share > 0.99 && share < 1) ? 1 : 0;
  return share.toLocaleString(LOCALE, { style: "percent", maximumFractionDigits: digits });
}

/** An estimate is never shown as certain. */
export const probability = (share) => (share > 0.99 ? ">99%" : percent(share));

export function bytes(size) {
  const power = Math.min(Math.floor(Math.log10(Math.max(size, 1)) / 3), 4);
  return `${number(size / 1000 ** power)} ${["bytes", "kB", "MB", "GB", "TB"][power]}`;
}

/** A time of the data: a step, a day or an instant. */
export function moment(time) {
  if (typeof time === "number") return `step ${time}`;
  if (Number.isNaN(Date.parse(time))) return time;
  return /T(?!00:00:00)/.test(time) ? `${HOUR.format(new Date(time))} UTC` : DAY.format(new Date(time));
}

/** A time among a result's ids, where a step is text too. */
export const timeId = (id) => (/^-?\d+$/.test(id) ? id : moment(id));

/** When something was done, by the user's clock. */
export const clockTime = (time) => SECOND.format(new Date(time));

export function period(start, end) {
  if (typeof start === "number") return start === end ? moment(start) : `steps ${start}–${end}`;
  return DAY.formatRange(new Date(start), new Date(end));
}

export function periodLength(start, end) {
  if (typeof start === "number") return count(end - start + 1, "step");
  return count(Math.round((Date.parse(end) - Date.parse(start)) / 1000 / SECONDS_IN.day) + 1, "day");
}

export function ago(time) {
  const seconds = (Date.now() - Date.parse(time)) / 1000;
  const [unit, length] = Object.entries(SECONDS_IN).find(([, length]) => seconds >= length) ?? [];
  return unit ? RELATIVE.format(-Math.floor(seconds / length), unit) : "just now";
}

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** `min_fraud_cards` becomes "Min fraud cards". */
export const words = (name) => capital(name.replace(/[_-]/g, " "));
