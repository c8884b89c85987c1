/** Rexx arithmetic done the slow, plain way, with no shortcut for any length. Results are text, or an error id. */
const size = (n) => (n === 0n ? 0 : (n < 0n ? -n : n).toString().length);
const ten = (n) => 10n ** BigInt(n);
const top = (x) => size(x.c) + x.e;
const at = (x, e) => (x.e >= e ? x.c * ten(x.e - e) : x.c / ten(e - x.e));

function read(text, digits) {
  const [, sign, whole, fraction, exponent = 0] = /^([+-]?)(\d*)\.?(\d*)(?:E([+-]?\d+))?$/i.exec(
    text.replaceAll(' ', ''),
  );
  const x = { c: BigInt(sign + (whole + fraction)), e: Number(exponent) - fraction.length };
  const e = Math.max(x.e, top(x) - digits - 1);
  return x.c === 0n ? { c: 0n, e: 0 } : { c: at(x, e), e };
}

function roundAt(x, e) {
  return e <= x.e ? x : { c: (at(x, e - 1) + (x.c < 0n ? -5n : 5n)) / 10n, e };
}

function round(x, digits) {
  const once = roundAt(x, top(x) - digits);
  return roundAt(once, top(once) - digits);
}

function trim(x) {
  return x.c !== 0n && x.c % 10n === 0n ? trim({ c: x.c / 10n, e: x.e + 1 }) : x;
}

function write(x, { digits, engineering }) {
  if (x.c === 0n) return '0';
  let exponent = top(x) > digits || top(x) < -5 ? top(x) - 1 : 0;
  while (engineering && exponent % 3 !== 0) exponent--;
  const point = top(x) - exponent;
  const all = x.c.toString().replace('-', '').padEnd(point, '0');
  const plain = point > 0 ? `${all.slice(0, point)}.${all.slice(point)}` : `0.${'0'.repeat(-point)}${all}`;
  return (x.c < 0n ? '-' : '') + plain.replace(/\.$/, '') + (exponent ? `E${exponent > 0 ? '+' : ''}${exponent}` : '');
}

function add(x, y, digits) {
  if (x.c === 0n || y.c === 0n) return round(x.c === 0n ? y : x, digits);
  const first = Math.max(top(x), top(y));
  const e = Math.max(Math.min(x.e, y.e), first - digits - 1);
  const sum = { c: at(x, e) + at(y, e), e };
  return round(roundAt(sum, Math.max(first, top(sum)) - digits), digits);
}

const subtract = (x, y, digits) => add(x, { c: -y.c, e: y.e }, digits);
const multiply = (x, y, digits) => round({ c: x.c * y.c, e: x.e + y.e }, digits);

function divide(x, y, digits) {
  if (y.c === 0n) return '42.3';
  const shift = digits + size(y.c) + 1;
  return trim(round({ c: (x.c * ten(shift)) / y.c, e: x.e - y.e - shift }, digits));
}

function divideWhole(x, y, digits, wantsRemainder) {
  if (y.c === 0n) return '42.3';
  const e = Math.min(x.e, y.e);
  const quotient = at(x, e) / at(y, e);
  if (size(quotient) > digits) return wantsRemainder ? '26.12' : '26.11';
  if (!wantsRemainder) return { c: quotient, e: 0 };
  return round(quotient === 0n ? x : { c: at(x, e) % at(y, e), e }, digits);
}

function power(x, y, digits) {
  const n = trim(round(y, digits));
  if (n.c !== 0n && (n.e < 0 || top(n) > digits)) return '26.8';
  const count = at(n, 0);
  const working = digits + size(count) + 1;
  let product = { c: 1n, e: 0 };
  for (const bit of count.toString(2).replace('-', '')) {
    product = multiply(product, product, working);
    if (bit === '1') product = multiply(product, x, working);
  }
  if (count < 0n) product = divide({ c: 1n, e: 0 }, product, working);
  return typeof product === 'string' ? product : trim(round(product, digits));
}

const operators = {
  add,
  subtract,
  multiply,
  divide,
  power,
  integerDivide: (x, y, digits) => divideWhole(x, y, digits, false),
  remainder: (x, y, digits) => divideWhole(x, y, digits, true),
  plus: (x, _y, digits) => round(x, digits),
  negate: (x, _y, digits) => round({ c: -x.c, e: x.e }, digits),
};

export function calculate(operator, a, b, numeric) {
  const outcome = operators[operator](read(a, numeric.digits), read(b, numeric.digits), numeric.digits);
  return typeof outcome === 'string' ? `error ${outcome}` : write(outcome, numeric);
}

export function order(a, b, { digits, fuzz }) {
  return Math.sign(Number(subtract(read(a, digits), read(b, digits), digits - fuzz).c));
}

export function whole(a, digits) {
  const x = trim(round(read(a, digits), digits));
  return x.e < 0 || top(x) > digits ? undefined : at(x, 0);
}
