// The start of a chosen file as it is written, so that its columns can be told apart without headers.
import { h } from "../../core/dom.js";
import { region } from "../../widgets/states.js";

const [BYTES_READ, LINES_SHOWN, LONGEST_LINE] = [16_384, 5, 300];
const UTF_16_MARKS = { "255,254": "utf-16le", "254,255": "utf-16be" };
const BINARY = /[\0-\x08\x0e-\x1f]/;
/** Twelve digits or more in a run, or in the groups that are printed on a card. */
const CARD_NUMBER = /\d{12,}|(?<!\d)\d{4}([ -])(\d{4}\1\d{4}\1\d{1,7}|\d{6}\1\d{4,5})(?!\d)/g;

export const firstLines = (file) =>
  region(async () => {
    const lines = await readLines(file).catch(() => []); // The file may have been moved since it was chosen.
    const text = h("pre", { tabindex: 0 }, h("code", lines.join("\n")));
    return lines.length > 0 && h("figure", h("figcaption.muted", "The file begins"), text);
  });

function decode(start) {
  const encoding = UTF_16_MARKS[start.slice(0, 2).join()] ?? "utf-8";
  try {
    // As a stream, since the last character may be cut short.
    return new TextDecoder(encoding, { fatal: true }).decode(start, { stream: true });
  } catch {
    return new TextDecoder("windows-1252").decode(start);
  }
}

async function readLines(file) {
  const start = new Uint8Array(await file.slice(0, BYTES_READ).arrayBuffer());
  const text = decode(start);
  if (BINARY.test(text)) return [];
  return text
    .replace(CARD_NUMBER, (number) => number.replace(/\d/g, "•"))
    .split(/[\r\n]+/, LINES_SHOWN)
    .filter(Boolean)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
}
