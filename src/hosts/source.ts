import { z } from 'zod';

/** What every item under `sources:` may say. */
export const sourceSettings = {
  system: z
    .string()
    .trim()
    .regex(/^\S+$/, 'a system name is one word')
    .toUpperCase()
    .optional()
    .describe("The system that this source belongs to; default: the site's"),
};

/** What a source needs to know of its site. */
export interface SourceSite {
  /** The system of a source that names none. */
  readonly system: string;
  /** Relative paths start here. */
  readonly folder: string;
  /** The IANA zone in which a log's local times are read. */
  readonly timeZone: string;
}
