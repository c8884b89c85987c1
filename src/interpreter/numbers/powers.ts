/** Powers of ten, and the digit counts that rest on them. */

// Read from their text, as `10 ** n` is not bound to be exact. 1e22 is the last that a double holds.
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** Ten to the `n`, or Infinity where a number cannot hold that, which fails every test against a limit. */
export function tenTo(n: number): number {
  return n < 23 ? (EXACT_POWERS[n] as number) : Infinity;
}

/** The digits in a whole number from 1 to 1e22. */
export function shortLength(n: number): number {
  if (n < 1e4) return n < 100 ? (n < 10 ? 1 : 2) : n < 1e3 ? 3 : 4;
  if (n < 1e8) return n < 1e6 ? (n < 1e5 ? 5 : 6) : n < 1e7 ? 7 : 8;
  let length = n < 1e12 ? 9 : 13;
  while (n >= tenTo(length)) length++;
  return length;
}

const STRIDE = 64;
const CACHED_DIGITS_LIMIT = 40_000_000;
const smallPowers = [1n];
const largePowers = new Map<number, bigint>();
let cachedDigits = 0;

export function bigTenTo(n: number): bigint {
  return smallPowers[n] ?? (n <= STRIDE ? (smallPowers[n] = bigTenTo(n - 1) * 10n) : largePower(n));
}

function largePower(n: number): bigint {
  let power = largePowers.get(n);
  if (power !== undefined) return power;
  // A series asks for one power after another: each is then one short multiplication away from a known one.
  const rest = n % STRIDE;
  power = rest === 0 ? (5n ** BigInt(n)) << BigInt(n) : bigTenTo(n - rest) * bigTenTo(rest);
  cachedDigits += n;
  if (cachedDigits > CACHED_DIGITS_LIMIT) {
    largePowers.clear();
    cachedDigits = n;
  }
  largePowers.set(n, power);
  return power;
}

const BITS_PER_DIGIT = 3.3219;

/** `magnitude`, which has `length` digits, without its last `count`. */
export function dropDigits(magnitude: bigint, length: number, count: number): bigint {
  const power = bigTenTo(count);
  if (count <= 4 * STRIDE) return magnitude / power;
  // A division costs the length of its quotient times that of its divisor, so shorten the divisor. Bits far beyond
  // the quotient's own length can only matter if its next 32 bits are nearly all zeros, or all ones.
  const spareBits = Math.floor((2 * count - length) * BITS_PER_DIGIT) - 128;
  if (spareBits > count) {
    const estimate = (magnitude >> BigInt(spareBits - 32)) / (power >> BigInt(spareBits));
    const nextBits = BigInt.asUintN(32, estimate);
    if (nextBits > 1n && nextBits < 0xfffffffen) return estimate >> 32n;
  }
  // The last `count` bits of the power are zeros.
  return (magnitude >> BigInt(count)) / (power >> BigInt(count));
}

const DIGITS_PER_HEX_DIGIT = 1.20412;

/** The digits in `magnitude`, none for zero. It has at most `bound`, and is cheapest to count if it has nearly that. */
export function longLength(magnitude: bigint, bound: number): number {
  let length = bound;
  while (length > 0 && magnitude < bigTenTo(length - 1)) {
    length--;
    if (length === bound - 3 && length > STRIDE) {
      length = Math.min(length, Math.ceil(magnitude.toString(16).length * DIGITS_PER_HEX_DIGIT));
    }
  }
  return length;
}
