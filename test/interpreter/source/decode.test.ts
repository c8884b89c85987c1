import { describe, expect, test } from 'vitest';
import { fromBytes } from '../../../src/interpreter/bytes.js';
import { decodeSource } from '../../../src/interpreter/source/decode.js';

const decode = (bytes) => decodeSource('test', Buffer.from(bytes)).lines.map(fromBytes);

const LINES = ['/* REXX */', '', `if a ¬= 1 then say 'é[^]'`];
const text = LINES.join('\n') + '\n';
const numbered = LINES.map((line, index) => line.padEnd(72) + `000${index + 1}0000`);
const cards = (lines) => lines.map((line) => line.padEnd(80)).join('');
const utf16 = (unicode) => Buffer.from(unicode, 'utf16le');

/** From IBM's code page charts, for the characters used here. */
const CHARACTERS = ` /*REXifa=thensy'é0123\n\u0085\x1a¬^[]`;
const SHARED = '40615cd9c5e78986817ea3888595a2a87d51f0f1f2f325153f';
const PAGES = { '037': SHARED + '5fb0babb', 1047: SHARED + 'b05fadbd' };
const ebcdic = (page, unicode) =>
  [...unicode].map((character) => Buffer.from(PAGES[page], 'hex')[CHARACTERS.indexOf(character)]);

describe('every form of a program gives the same lines', () => {
  test.each([
    ['UTF-8', text],
    ['no last line end', text.trimEnd()],
    ['BOM', '\ufeff' + text],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['NEL', text.replaceAll('\n', '\u0085')],
    ['Ctrl-Z', text + '\x1a'],
    ['Ctrl-Z and a line end', text.trimEnd() + '\x1a\r\n'],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-16LE', utf16('\ufeff' + text.replaceAll('\n', '\r\n'))],
    ['UTF-16BE', utf16('\ufeff' + text).swap16()],
    ['UTF-16LE without a BOM', utf16(text)],
    ['UTF-16BE without a BOM', utf16(text).swap16()],
    ['sequence numbers', numbered.join('\r\n')],
    ['sequence numbers in Latin-1', Buffer.from(numbered.join('\n'), 'latin1')],
    ['sequence numbers with a name', numbered.map((line) => line.replace(/000(\d)0000/, 'ABC000$10')).join('\n')],
    ['a line added without a number', [numbered[0], '', numbered[2]].join('\n')],
    ['a first line without a number', [LINES[0], numbered[1], numbered[2]].join('\n')],
    ['sequence numbers on the left', LINES.map((line, index) => `0000${index}100${line}`).join('\n')],
    ['cards', cards(LINES)],
    ...Object.keys(PAGES).flatMap((page) => [
      [`${page} with LF`, ebcdic(page, text)],
      [`${page} with NL and Ctrl-Z`, ebcdic(page, text.replaceAll('\n', '\u0085') + '\x1a')],
      [`${page} cards`, ebcdic(page, cards(LINES))],
      [`${page} numbered cards`, ebcdic(page, cards(numbered))],
    ]),
  ])('%s', (_name, bytes) => expect(decode(bytes)).toEqual(LINES));
});

test.each(Object.keys(PAGES))('without brackets, the not sign tells page %s', (page) => {
  expect(decode(ebcdic(page, `say '¬'\n`))).toEqual([`say '¬'`]);
});

test('a stray byte leaves the UTF-8 on other lines alone', () => {
  expect(decode([...Buffer.from('/* \xe9 */\n', 'latin1'), ...Buffer.from('¬')])).toEqual(['/* é */', '¬']);
});

test('Latin-1 full of accents is not EBCDIC', () => {
  expect(decode(Buffer.from(`say 'ééééééééääääää'`, 'latin1'))).toEqual([`say 'ééééééééääääää'`]);
});

test.each([
  [['x = ' + '1'.repeat(76)]],
  [['say 1', 'x = 1 +'.padEnd(72) + '12345678', 'say x']],
  [[`say '${'a'.repeat(154)}'`]],
  [[`say '\x00\x1a\r'`, 'say 2  ']],
  [[]],
])('%j stays as it is', (lines) => expect(decode(lines.join('\n'))).toEqual(lines));
