/** The most that NUMERIC DIGITS may be. */
export const MAX_DIGITS = 10_000_000;

/** The largest exponent of a number in scientific form, of either sign. */
export const MAX_EXPONENT = 999_999_999;

/** A coefficient of up to this many digits is short: a JavaScript number holds it, and the sum of two, exactly. */
export const SHORT_DIGITS = 15;
export const SHORT_LIMIT = 1e15;
