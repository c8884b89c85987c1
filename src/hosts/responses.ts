import { Code, type CommandResponse } from '../engine/codes.js';

export const done = (...lines: string[]): CommandResponse => ({ code: Code.done, lines });
export const rejected = (...lines: string[]): CommandResponse => ({ code: Code.rejected, lines });
