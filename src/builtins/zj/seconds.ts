const PLAIN = /^\+?(\d+\.?\d*|\.\d+)(E[+-]?\d+)?$/i;
const CLOCK = /^(\d+):([0-5]?\d)(?::([0-5]?\d(?:\.\d+)?))?$/;
/** About 30 years, which keeps every deadline a real date. */
const MOST_SECONDS = 999_999_999;

/** A time written as seconds, `hh:mm:ss` or `hh:mm`; undefined if it is none of these. */
export function parseSeconds(typed: string): number | undefined {
  const text = typed.trim();
  const [, hours, minutes, rest = 0] = CLOCK.exec(text) ?? [];
  const seconds = PLAIN.test(text) ? Number(text) : Number(hours) * 3600 + Number(minutes) * 60 + Number(rest);
  return seconds <= MOST_SECONDS ? seconds : undefined;
}
