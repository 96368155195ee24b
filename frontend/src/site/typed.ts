/** What users type or paste into the site's forms. */

import { parseNumber } from "../ui/format";

export interface Sector {
  direction: number;
  frequency: number;
  A: number;
  k: number;
}

const ANGLE = String.raw`([+−-]?\d+(?:\.\d+)?)\s*°?\s*`;
const PLACE = new RegExp(String.raw`^${ANGLE}([NS]?)(?:\s*[,;]\s*|\s+)${ANGLE}([EW]?)$`, "i");

/** `55.49, 7.84` or `33.9° S 18.4° E`. */
export function parsePlace(text: string): { lat: number; lon: number } {
  const [, north, northOrSouth, east, eastOrWest] = text.trim().match(PLACE) ?? [];
  const signed = (degrees = "", side = "") =>
    /[SW]/i.test(side) ? -Math.abs(parseNumber(degrees)) : parseNumber(degrees);
  const [lat, lon] = [signed(north, northOrSouth), signed(east, eastOrWest)];
  if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) {
    throw new Error("Type the latitude and then the longitude, in degrees with a decimal point: 55.49, 7.84");
  }
  return { lat, lon };
}

export const evenSectors = (count: number, A: number, k: number): Sector[] =>
  Array.from({ length: count }, (_, n) => ({
    direction: (360 * n) / count,
    frequency: Number((100 / count).toFixed(2)),
    A,
    k,
  }));

/** Rows of frequency, A and k from a spreadsheet, with or without the direction before them. Null for other text. */
export function pastedSectors(text: string): Sector[] | null {
  const cellsOf = (line: string) => line.trim().split(/[\t; ]+/);
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
  const rows = lines.map((line) => cellsOf(line).map((cell) => parseNumber(cell.replace(",", ".").replace("%", ""))));
  const width = rows[0]?.length;
  if (rows.length < 2 || (width !== 3 && width !== 4)) return null;
  if (rows.some((row) => row.length !== width || row.some(Number.isNaN))) return null;
  return rows.map((row, n) => {
    const [frequency, A, k] = row.slice(-3);
    return { direction: width === 4 ? row[0] : (360 * n) / rows.length, frequency, A, k };
  });
}
