import { isUtf8 } from 'node:buffer';

function decodeBytes(buffer: Buffer): string {
  const [first, second] = buffer;
  const evenPart = (): Buffer => Buffer.from(buffer.subarray(0, buffer.length & ~1));
  // Without a mark, UTF-16 shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return evenPart().toString('utf16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return evenPart().swap16().toString('utf16le');
  if (isUtf8(buffer)) return buffer.toString('utf8');
  // Piece by piece, so that one stray byte does not garble the UTF-8 of the rest.
  return buffer.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const bytes = Buffer.from(run, 'latin1');
    return isUtf8(bytes) ? bytes.toString('utf8') : run;
  });
}

/** A text file however it was saved (UTF-8, UTF-16 or Latin-1), with line feeds, and no byte-order mark or Ctrl-Z. */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeBytes(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}
