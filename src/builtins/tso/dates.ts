import { DAY_MS, zeroPadded } from '../standard/local-time.js';

/** `yyyy/ddd` */
export function ordinalDate(time: number): string {
  const year = new Date(time).getUTCFullYear();
  return `${year}/${zeroPadded(Math.floor((time - Date.UTC(year, 0, 1)) / DAY_MS) + 1, 3)}`;
}
