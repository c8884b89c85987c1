import { Machine, machineResource } from '../../../src/builtins/machine.js';
import { runRexx, startRexx } from '../../support/rexx.js';

const optionsOf = (settings) => ({ folder: settings.folder, resources: [[machineResource, new Machine(settings)]] });

export const runOn = (settings, source) => runRexx(source, optionsOf(settings));
export const startOn = (settings, source) => startRexx(source, optionsOf(settings));
