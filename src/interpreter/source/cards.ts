/** What a program keeps from its life in a data set: 80-column records and sequence numbers. */

const CARD_WIDTH = 80;
const TEXT_WIDTH = 72;
const NUMBER_WIDTH = CARD_WIDTH - TEXT_WIDTH;

/** ISPF writes eight digits; older tools put a short name before the number. */
const SEQUENCE_NUMBER = /^[A-Z0-9@#$]{4}\d{4} *$/;
const LEADING_NUMBER = /^\d{8}/;

/** Cuts text into cards, or returns undefined if it has lines of its own. */
export function splitCards(text: string, fromEbcdic: boolean): string[] | undefined {
  if (text.length % CARD_WIDTH !== 0 || text.endsWith('\n')) return undefined;
  // A card may hold the odd line-end byte in a string.
  const lineEnds = text.split('\n').length - 1;
  if (lineEnds > (fromEbcdic ? text.length / CARD_WIDTH / 4 : 0)) return undefined;
  const cards: string[] = [];
  for (let at = 0; at < text.length; at += CARD_WIDTH) cards.push(text.slice(at, at + CARD_WIDTH));
  const padded = (card: string): boolean => card.endsWith('  ') || isNumbered(card);
  return fromEbcdic || cards.every(padded) ? cards.map(withoutPadding) : undefined;
}

/** Drops columns 73 to 80 of fixed records, or columns 1 to 8 of variable ones, if the file is numbered there. */
export function withoutSequenceNumbers(lines: string[]): string[] {
  if (hasNumbersAtRight(lines)) {
    return lines.map((line) =>
      isNumbered(line) ? withoutPadding(withoutPadding(line).slice(0, -NUMBER_WIDTH)) : line,
    );
  }
  const numberedAtLeft = lines.length > 1 && lines.every((line) => LEADING_NUMBER.test(line));
  return numberedAtLeft ? lines.map((line) => line.slice(NUMBER_WIDTH)) : lines;
}

/** TSO/E goes by the first line. A majority counts too, for a file that gained a heading after it was numbered. */
function hasNumbersAtRight(lines: readonly string[]): boolean {
  const first = lines[0] ?? '';
  if (isNumbered(first) && !/\w/.test(first.charAt(TEXT_WIDTH - 1))) return true;
  const numbered = lines.filter(isNumbered);
  return numbered.length * 2 > lines.length && numbered.some((line) => line[TEXT_WIDTH - 1] === ' ');
}

function isNumbered(line: string): boolean {
  if (line.length < TEXT_WIDTH) return false;
  if (SEQUENCE_NUMBER.test(line.slice(TEXT_WIDTH))) return true;
  // Some tools pad to 72 bytes of UTF-8 instead of 72 characters.
  return line.length < CARD_WIDTH && SEQUENCE_NUMBER.test(Buffer.from(line).toString('latin1', TEXT_WIDTH));
}

export function withoutPadding(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return line.slice(0, end);
}
