import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Finding } from '../../engine/finding.js';
import { readYaml, type YamlReading } from '../../site/yaml.js';
import { scenarioFileSchema, type ScenarioFile } from './schema.js';

export function isScenarioFile(path: string): boolean {
  return /\.test\.ya?ml$/i.test(path);
}

/** The scenario files in a folder and below it, in the order of their names. */
export function findScenarioFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return findScenarioFiles(path);
      return isScenarioFile(path) ? [path] : [];
    })
    .sort();
}

/** Reads a scenario file, and also finds fault with a log that it names and that is not there. */
export function readScenarioFile(file: string, content: Uint8Array): YamlReading<ScenarioFile> {
  const reading = readYaml(file, content, scenarioFileSchema);
  const findings = (reading.value?.scenarios ?? []).flatMap(({ steps }, scenario) =>
    steps.flatMap((step, index): Finding[] => {
      if (!('log' in step)) return [];
      const path = resolve(dirname(file), step.log);
      if (existsSync(path) && !statSync(path).isDirectory()) return [];
      const place = reading.locate(['scenarios', scenario, 'steps', index, 'log']);
      return [{ ...place, severity: 'error', message: `log: there is no file ${step.log} beside this one` }];
    }),
  );
  return findings.length === 0 ? reading : { ...reading, value: undefined, findings };
}
