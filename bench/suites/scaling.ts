/** Each program of bench/scaling at its usual size and at ten times that. They time themselves, without start-up. */
import { readdirSync } from 'node:fs';
import { checkout, median, RUNS, timeOnce, XDI } from '../measure.js';
import { milliseconds, type Row } from '../report.js';

const folder = `${checkout}bench/scaling`;
const USUAL_SIZE = 200_000;

export function* scaling(cwd: string): Iterable<Row> {
  for (const name of readdirSync(folder)) {
    const seconds = (size: number): number =>
      median(
        Array.from({ length: RUNS }, () =>
          Number(timeOnce([...XDI, 'run', `${folder}/${name}`, `${size}`], cwd).output),
        ),
      );
    const usual = seconds(USUAL_SIZE);
    const tenfold = seconds(USUAL_SIZE * 10);
    const peer = `a tenth of it ${milliseconds(usual)}`;
    yield {
      measure: `${name}, 2,000,000`,
      ours: milliseconds(tenfold),
      peer,
      ratio: tenfold / usual,
      target: { atMost: 20 },
    };
  }
}
