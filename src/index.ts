/** The library. Nothing else in the package is public. */
export type { ReplayAction } from './authoring/replay/action.js';
export type { LogInput, LogSummary } from './authoring/replay/log-feed.js';
export { replay, type ReplayOptions, type ReplaySummary } from './authoring/replay/replay.js';
export type { CommandResponse } from './engine/codes.js';
export type { EventType, SystemEvent } from './engine/event.js';
export type { EngineRecord } from './engine/record.js';
export type { EngineStatus } from './engine/status.js';
export { UserError } from './engine/user-error.js';
export { createEngine, type SiteEngine, type SiteEngineOptions } from './site/embedding/create-engine.js';
export type {
  CommandAccess,
  Extensions,
  RexxEnvironment,
  RexxFunction,
  RexxValue,
} from './site/embedding/extensions.js';
export { RexxProgramError, runRexx, type RunOptions, type RunResult } from './site/embedding/run-rexx.js';
