import { ANY_SYSTEM, type Host, type HostConsole } from '../api/host.js';
import type { EngineStatus } from '../api/status.js';

/** The hosts of each system. */
export class Hosts {
  readonly all = new Set<Host>();
  private readonly consoles = new Map<string, HostConsole>();

  constructor(private readonly ownSystem: string) {}

  add(host: Host): void {
    this.all.add(host);
    this.chooseConsole(host.system);
  }

  remove(host: Host): void {
    this.all.delete(host);
    this.chooseConsole(host.system);
  }

  of(system: string): Host[] {
    return [...this.all].filter((host) => host.system === system || host.system === ANY_SYSTEM);
  }

  console(system: string): HostConsole | undefined {
    return this.consoles.get(system) ?? this.consoles.get(ANY_SYSTEM);
  }

  /** Where a real system and the local host share a name, jobs too are meant for the real one. */
  ability<Name extends 'jobs' | 'output' | 'rules'>(name: Name, system: string): Host[Name] | undefined {
    const able = this.of(system).filter((host) => host[name]);
    return (able.findLast((host) => host.console?.native) ?? able.at(-1))?.[name];
  }

  isPresent(system: string): boolean {
    return system === this.ownSystem || this.of(system).some((host) => host.status().connected);
  }

  /**
   * A system that runs no rules has them run for it: one with a host, such as a z/OS console, and one that has just
   * been heard, such as a sender of syslog messages.
   */
  runsRulesHere(system: string, isHeard: boolean): boolean {
    if (system === this.ownSystem) return true;
    return !this.console(system)?.startRule && (isHeard || this.of(system).length > 0);
  }

  list(): EngineStatus['hosts'] {
    return [...this.all]
      .filter(({ system }) => system !== ANY_SYSTEM)
      .map((host) => ({ kind: host.kind, system: host.system, ...host.status() }));
  }

  /** Where a real console and the local host share a name, commands are meant for the real one. */
  private chooseConsole(system: string): void {
    const consoles = [...this.all].flatMap((host) => (host.system === system && host.console) || []);
    const chosen = consoles.findLast((console) => console.native) ?? consoles.at(-1);
    if (chosen) this.consoles.set(system, chosen);
    else this.consoles.delete(system);
  }
}
