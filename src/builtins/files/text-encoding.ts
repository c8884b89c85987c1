import { fromBytes, toBytes } from '../../interpreter/bytes.js';

/** How the lines of a text file are stored, as its byte-order mark tells. */
export interface TextEncoding {
  readonly mark: string;
  readonly lineFeed: string;
  /** Stored bytes as the bytes that Rexx sees, and back. */
  decode(stored: string): string;
  encode(bytes: string): string;
}

const same = (bytes: string): string => bytes;

export const PLAIN: TextEncoding = { mark: '', lineFeed: '\n', decode: same, encode: same };

function utf16(mark: string, lineFeed: string, order: (buffer: Buffer) => Buffer): TextEncoding {
  return {
    mark,
    lineFeed,
    decode: (stored) => toBytes(order(Buffer.from(stored.slice(0, stored.length & ~1), 'latin1')).toString('utf16le')),
    encode: (bytes) => order(Buffer.from(fromBytes(bytes), 'utf16le')).toString('latin1'),
  };
}

const MARKED: readonly TextEncoding[] = [
  { ...PLAIN, mark: '\xef\xbb\xbf' },
  utf16('\xff\xfe', '\n\0', (buffer) => buffer),
  utf16('\xfe\xff', '\0\n', (buffer) => buffer.swap16()),
];

export function encodingOf(firstBytes: string): TextEncoding {
  return MARKED.find(({ mark }) => firstBytes.startsWith(mark)) ?? PLAIN;
}
