/** The scheduler (Puspa), as a service of the engine. Until the site has a table it does nothing; schedule.ts does the rest. */
import type { OperatorCommand } from '../../engine/api/command.js';
import type { SystemEvent } from '../../engine/api/event.js';
import type { Caller, Service, ServiceLink } from '../../engine/api/service.js';
import type { ServiceAnswer } from '../../engine/api/session.js';
import type { ServiceStatus } from '../../engine/api/status.js';
import type { StoredState } from '../../engine/api/store.js';
import type { JobState } from './job.js';
import { SchedulerMessage } from './messages.js';
import { Plan } from './plan.js';
import { answerRequest, REQUEST_FORMS } from './requests.js';
import { Schedule } from './schedule.js';
import type { SchedulerSetup } from './setup.js';
import type { ScheduleTable } from './table.js';

export class Scheduler implements Service {
  readonly name = 'SCD';
  readonly commands: readonly OperatorCommand[] = [
    {
      names: ['SCD'],
      operands: REQUEST_FORMS,
      summary: 'Shows and controls the scheduled jobs',
      run: ({ operands, origin, respond }) => answerRequest(this, operands, origin.by ?? 'OPERATOR', respond),
    },
  ];

  schedule: Schedule | undefined;
  private readonly state: StoredState;
  private isRunning = false;

  constructor(
    private readonly link: ServiceLink,
    readonly setup: SchedulerSetup,
  ) {
    this.state = link.openState('scheduler');
  }

  async open(): Promise<void> {
    if (this.setup.table) this.useTable(this.setup.table);
  }

  start(): void {
    this.isRunning = true;
    if (this.schedule) return this.schedule.start();
    const plan = new Plan(this.state);
    plan.load(this.link.zone);
    const left = plan.runs.filter((run) => run.unfinished > 0).length;
    if (left > 0) this.link.announce(SchedulerMessage.leftWaiting(left, this.setup.member));
  }

  stop(): void {
    this.isRunning = false;
    this.schedule?.stop();
  }

  async close(): Promise<void> {
    this.schedule?.close();
  }

  hear(event: SystemEvent): void {
    this.schedule?.hear(event);
  }

  mayWant(messageVerb: string): boolean {
    return this.schedule?.eventTests.mayMatchMessage(messageVerb) ?? false;
  }

  tablesChanged(): void {
    this.schedule?.review();
  }

  answer(request: string, caller: Caller, done: (answer: ServiceAnswer) => void): void {
    answerRequest(this, request, caller.name, done);
  }

  status(): ServiceStatus {
    const { schedule } = this;
    const counts = schedule && countUnfinished(schedule.plan);
    return { title: 'Puspa (SCD)', isUp: schedule?.isPaused === false, works: schedule?.startedToday, counts };
  }

  useTable(table: ScheduleTable): void {
    if (this.schedule) return this.schedule.setTable(table);
    this.schedule = new Schedule(this.link, this.state, this.setup, table);
    if (this.isRunning) this.schedule.start();
  }
}

function countUnfinished({ runs }: Plan): Record<string, number> {
  const counts: Partial<Record<JobState, number>> = { WAITING: 0, HELD: 0, RUNNING: 0, FAILED: 0, UNKNOWN: 0 };
  for (const { jobs, unfinished } of runs) {
    for (const { progress } of unfinished > 0 ? jobs : []) {
      const count = counts[progress.state];
      if (count !== undefined) counts[progress.state] = count + 1;
    }
  }
  return counts;
}
