/** Control characters, line and paragraph separators, and the marks that reorder text on the screen. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const PLAIN = /^[ -~]*$/;

const CONTROL_PICTURES = 0x2400;

/** One line that a terminal or a log shows as it is: a tab becomes a blank, and any other control a visible sign. */
export function safeText(text: string): string {
  if (PLAIN.test(text)) return text;
  return text.replace(UNSAFE, (character) => {
    if (character === '\t') return ' ';
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : '\ufffd';
  });
}
