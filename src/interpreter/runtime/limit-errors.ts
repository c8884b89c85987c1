import { RexxError } from '../errors.js';
import type { ExecLimits } from '../exec-options.js';

/** What an exec is told when the meter finds it past a limit. */
export function limitError(limit: 'busy' | 'memory' | 'heap full', limits: ExecLimits | undefined): RexxError {
  const { busyMs = 0, memoryBytes = 0 } = limits ?? {};
  switch (limit) {
    case 'busy':
      return new RexxError('4.1', `it computed for ${busyMs / 1000} s without waiting`);
    case 'memory':
      return new RexxError('5.1', `its variables and stack passed ${Math.round(memoryBytes / 2 ** 20)} MB`);
    case 'heap full': {
      const remedy = 'NODE_OPTIONS=--max-old-space-size=MB gives it more';
      return new RexxError('5.1', `its variables and stack have filled the memory; ${remedy}`);
    }
  }
}
