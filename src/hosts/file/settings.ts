import { z } from 'zod';
import { sourceSettings } from '../source.js';

export const fileSettings = z.strictObject({
  file: z.string().min(1).describe('A console log, followed like tail -F'),
  from: z
    .enum(['end', 'start'])
    .default('end')
    .describe('Where to begin in a file that is already there when the engine first sees it'),
  ...sourceSettings,
});

export type FileSettings = z.output<typeof fileSettings>;
