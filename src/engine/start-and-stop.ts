import { describeError } from '../base/user-error.js';
import type { Host } from './api/host.js';
import type { EngineOptions } from './api/options.js';
import { OUTSIDE } from './api/origin.js';
import { BY_STARTUP } from './api/record.js';
import { recoverActions } from './dispatch/recovery.js';
import type { Phase } from './lifecycle.js';
import { Message } from './messages.js';
import type { Parts } from './parts.js';

/** How long a stop waits for the actions in hand, and for rules that are not waiting. */
const DRAIN_MS = 2000;

/** The order in which the engine's parts start and stop. It alone moves the phase on. */
export class StartAndStop {
  private hasRecovered = false;
  private areTimersStopped = false;

  constructor(
    private readonly options: EngineOptions,
    private readonly parts: Parts,
    private readonly lifecycle: { phase: Phase },
    private readonly attach: (host: Host) => Promise<void>,
  ) {}

  recover(): void {
    const { phase } = this.lifecycle;
    if (this.hasRecovered || phase === 'closing' || phase === 'stopped') return;
    this.hasRecovered = true;
    const { settings, clock } = this.options;
    const { journal, actions, hostRequests, services, notices } = this.parts;
    recoverActions({ system: settings.system, clock, journal, actions, hostRequests, services, notices });
  }

  async start(): Promise<void> {
    const { lifecycle } = this;
    const { actions, services, notices, automation, state, lifetimes, ageLimit, router } = this.parts;
    const { settings, clock, hosts = [], announcesItself = true } = this.options;
    this.recover();
    lifetimes.start();
    ageLimit.report();
    for (const service of services.all) if (lifecycle.phase === 'new') await service.open?.();
    for (const host of hosts) if (lifecycle.phase === 'new') await this.attach(host);
    if (lifecycle.phase !== 'new') return;

    lifecycle.phase = 'running';
    actions.hold(false);
    automation.start();
    for (const service of services.all) service.start?.();
    if (announcesItself) notices.notice(Message.ready());
    for (const text of state.current === 'IPL' ? (settings.startup ?? []) : []) {
      router.issue({ text, system: settings.system }, 'command', { ...OUTSIDE, by: BY_STARTUP }, () => undefined);
    }
    clock.settle();
  }

  stopTimersAndServices(): void {
    if (this.areTimersStopped) return;
    this.areTimersStopped = true;
    this.parts.automation.stopTimers();
    for (const service of this.parts.services.all) service.stop?.();
  }

  async stop(): Promise<void> {
    const { lifecycle } = this;
    const { actions, running, replyCheck, turns, automation, lifetimes, ageLimit, notices, responses } = this.parts;
    const { clock, announcesItself = true } = this.options;
    const wasRunning = lifecycle.phase === 'running';
    lifecycle.phase = 'draining';
    this.stopTimersAndServices();
    if (wasRunning) await clock.waitAtMost(DRAIN_MS, (done) => turns.whenIdle(done));

    lifecycle.phase = 'closing';
    actions.hold(true);
    replyCheck.abandon();
    const interrupted = running.count;
    running.cancelAll('the engine is stopping');
    await this.stopHostsAndServices();
    turns.finish();

    automation.close();
    lifetimes.stop();
    ageLimit.report();
    if (wasRunning && announcesItself) notices.notice(Message.stopped(interrupted, actions.size));
    lifecycle.phase = 'stopped';
    actions.release();
    // A command that is cut short here stays in the journal.
    responses.abandon();
    this.parts.store.close();
  }

  private async stopHostsAndServices(): Promise<void> {
    const { hosts, services, notices } = this.parts;
    const report = (what: string) => (error: unknown) => notices.notice(Message.notStopped(what, describeError(error)));
    for (const host of [...hosts.all].reverse()) await host.stop().catch(report(`${host.kind} host`));
    for (const service of services.all.toReversed()) await service.close?.().catch(report(`${service.name} service`));
  }
}
