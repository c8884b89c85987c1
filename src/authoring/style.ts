/** Wording and colour for reports that people read. */
import { styleText } from 'node:util';

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'blue' | 'magenta' | 'cyan';
export type Paint = (style: Style, text: string) => string;

/** Colours only what goes to a terminal that wants it. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  const hasColour = stream.isTTY && stream.hasColors();
  return (style, text) => (hasColour && text !== '' ? styleText(style, text) : text);
}

export function grouped(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(number: number, one: string, many = `${one}s`): string {
  return `${grouped(number)} ${number === 1 ? one : many}`;
}
