/** The functions through which an exec uses the engine. They see it only as a Session (engine-access.ts). */
import type { BuiltinFunction } from '../../interpreter/functions.js';
import { CALENDAR_FUNCTIONS } from './calendar.js';
import { COMPONENT_FUNCTIONS } from './components.js';
import { CONSOLE_FUNCTIONS } from './console.js';
import { EVENT_FUNCTIONS } from './events.js';
import { zjvar } from './variables.js';

export const ZJ_FUNCTIONS: readonly BuiltinFunction[] = [
  ...CONSOLE_FUNCTIONS,
  ...EVENT_FUNCTIONS,
  zjvar,
  ...CALENDAR_FUNCTIONS,
  ...COMPONENT_FUNCTIONS,
];
