/** Finds and reads a site's tables. */
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { z } from 'zod';
import { drafts } from '../base/files/drafts.js';
import { UserError } from '../base/user-error.js';
import { withOwnSystem, type Entry, type Tables } from '../engine/api/table.js';
import { checkedDialect, type Dialect } from '../interpreter/dialect/dialect.js';
import { eventTableSchema, holidayTableSchema } from './event-table.js';
import { FaultyFileError } from './faults.js';
import { readSuffix } from './fields.js';
import { ConfigMessage } from './messages.js';
import { settingsSchema, type Settings } from './settings.js';
import { readUserFile } from './user-file.js';
import { codePageWarnings, readYaml, type YamlReading } from './yaml.js';

export interface SiteSettings {
  /** As the user named it. Paths in the settings are relative to it. */
  readonly folder: string;
  /** The xx of XDISYSxx. */
  readonly sys: string;
  readonly settings: Settings;
  /** The rule libraries and the data set root, as absolute paths. */
  readonly libraries: readonly string[];
  readonly dataSetRoot: string;
}

export interface Site extends SiteSettings {
  readonly tables: Tables;
  /** Console messages about the files, for the engine's start. */
  readonly warnings?: readonly string[];
}

export type Warn = (message: string) => void;

/** The file of a table such as `XDIEMS00`, whatever its case and extension; undefined if there is none. */
export function findTable(folder: string, member: string): string | undefined {
  const parmlib = join(folder, 'parmlib');
  if (!statSync(parmlib, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  const names = drafts.addTo(parmlib, readdirSync(parmlib));
  const [file, second] = names.filter((name) => name.toUpperCase().replace(/\.YA?ML$/, '') === member);
  if (second) throw new UserError(`${parmlib} holds ${member} twice, as ${file} and ${second}; remove one`);
  return file && join(parmlib, file);
}

/** A missing table reads as an empty one. */
function readTable<T>(folder: string, member: string, schema: z.ZodType<T>, warn?: Warn): YamlReading<T> {
  const path = findTable(folder, member);
  const reading = readYaml(path ?? member, path === undefined ? '' : readUserFile(path), schema);
  for (const { file, line, message } of reading.warnings) warn?.(ConfigMessage.tableWarning(file, line, message));
  return reading;
}

/** For a file that is read elsewhere. */
export function warnOfCodePage(path: string, warn: Warn): void {
  for (const { file, line, message } of codePageWarnings(path, readUserFile(path))) {
    warn(ConfigMessage.tableWarning(file, line, message));
  }
}

function checkedSuffix(typed: string): string {
  const suffix = readSuffix(typed);
  if (!suffix) throw new UserError(`"${typed}" is not a table's suffix, which is two letters or digits, such as 00`);
  return suffix;
}

/** Reads XDISYSxx alone. Throws FaultyFileError, or UserError if the folder is no site. */
export function loadSettings(folder: string, sysSuffix = '00', warn?: Warn): SiteSettings {
  const sys = checkedSuffix(sysSuffix);
  if (!findTable(folder, `XDISYS${sys}`)) {
    const advice = sys === '00' ? '; name a site with --site or XDI_SITE, or make one with xdi init DIR' : '';
    throw new UserError(`${resolve(folder)} has no parmlib/XDISYS${sys}.yaml${advice}`);
  }
  const { value: settings, findings } = readTable(folder, `XDISYS${sys}`, settingsSchema, warn);
  if (!settings) throw new FaultyFileError(findings);
  const libraries = settings.rules.map((library) => resolve(folder, library));
  return { folder, sys, settings, libraries, dataSetRoot: resolve(folder, settings.datasets) };
}

/** Reads XDIEMSxx and HOLIDAYS. Throws FaultyFileError with the faults of both. */
export function loadTables(
  { folder, settings }: Pick<SiteSettings, 'folder' | 'settings'>,
  tableSuffix: string,
  warn?: Warn,
): Tables {
  const suffix = checkedSuffix(tableSuffix);
  const events = readTable(folder, `XDIEMS${suffix}`, eventTableSchema, warn);
  const holidays = readTable(folder, 'HOLIDAYS', holidayTableSchema, warn);
  if (!events.value || !holidays.value) throw new FaultyFileError([...events.findings, ...holidays.findings]);
  const entries = events.value.events.map((entry, index): Entry => {
    const { file, line } = events.locate(['events', index]);
    return withOwnSystem(Object.assign(entry, { file, line }), settings.system);
  });
  return { suffix, entries, holidays: holidays.value.holidays };
}

/** A `dialect` overrides that of XDISYSxx. */
export function loadSite(folder: string, options: { readonly sys?: string; readonly dialect?: Dialect } = {}): Site {
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const site = loadSettings(folder, options.sys, warn);
  const settings = { ...site.settings, dialect: checkedDialect(options.dialect ?? site.settings.dialect) };
  const tables = loadTables(site, settings.cmdtab, warn);
  // A service reads its own table, but at a time when nobody would hear a warning.
  const serviceMembers = [`XDISCD${settings.scdtab}`, `XDIXFR${settings.xfrtab}`];
  const serviceTables = serviceMembers.flatMap((member) => findTable(folder, member) ?? []);
  for (const path of serviceTables) warnOfCodePage(path, warn);
  return { ...site, settings, tables, warnings };
}
