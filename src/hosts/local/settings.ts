import { z } from 'zod';

const folders = z.union([z.string().transform((folder) => [folder]), z.array(z.string())]);

/** Top-level settings of XDISYSxx. */
export const localSettings = z.object({
  proclib: folders.default(['proclib']).describe('The folders searched for procedures, in order'),
  linklib: folders.default(['linklib']).describe('The folders searched for the program that a step names, in order'),
});

export type LocalSettings = z.output<typeof localSettings>;
