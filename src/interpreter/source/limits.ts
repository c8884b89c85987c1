import { RexxError } from '../errors.js';

export const MAX_SOURCE_BYTES = 8 * 1024 * 1024;

export function sourceTooLarge(name: string): RexxError {
  const limit = `${MAX_SOURCE_BYTES / 1024 / 1024} MiB`;
  const place = { source: { name, lines: [] }, line: 1, column: 1 };
  return new RexxError('5.1', `the program is larger than the limit of ${limit}`, place);
}
