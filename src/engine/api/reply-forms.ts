/**
 * The forms of a reply command. Its readers differ in strictness, since a mistake costs each something else: what acts
 * on a reply takes only the plain forms, what checks one takes all that a console does, and what hides one takes more.
 */
import { unquote } from '../../base/text/quoting.js';

const REPLY = 'R(?:EPLY)?';
const ROUTE = 'RO(?:UTE)?';
const RCMD = String.raw`(?:\.|XDI |(?:F|MODIFY) +XDI *,)\s*RCMD`;
/** Hercules takes a slash before a command. */
const START = String.raw`^\s*(?:/\s*)?`;
const SYSTEM = String.raw`[^\s,]+`;
const SYSTEMS = String.raw`\([^)]*\)|${SYSTEM}`;
/** What stands before the text in `REPLY 08,U`, `R08,U`, `8,U` or `08U`. Its group is the id. */
const HEAD = String.raw`(?:${REPLY}\s*)?(\d+)[\s,]*`;

function form(source: string): RegExp {
  return new RegExp(source, 'is');
}

/** The REPLY command that the engine carries out. In this form and the next two, the groups are the id and the text. */
export const FULL_REPLY = form(String.raw`^${REPLY} +(\d+)(?: *[, ](.*))?$`);
/** The engine carries this out only for a request that it knows. */
export const SHORT_REPLY = form(String.raw`^(\d+),(.*)$`);
/** A REPLY command that has been given already, as a log or a replay shows it. */
export const RECORDED_REPLY = form(String.raw`^${REPLY} +(\d+) *,?(.*)`);

const VERB_AND_ID = form(String.raw`^\s*${REPLY}\s+\d`);

/** Whether a line is a REPLY command, where it could also be the mere text of a reply, such as `1,U`. */
export function isReplyCommand(line: string): boolean {
  return VERB_AND_ID.test(line);
}

const ANY_REPLY = form(`${START}${HEAD}(.*)$`);
const IN_ROUTE = form(String.raw`^\s*/?${ROUTE}\s+(?:T=\d+\s*,\s*)?(${SYSTEMS})[\s,]+(.*)$`);
const IN_RCMD = form(String.raw`^\s*${RCMD}[\s,]+(${SYSTEM})[\s,]+(.*)$`);

export interface ReplyInCommand {
  readonly id: number;
  readonly text: string;
  /** The system whose console `.RCMD` gives it to. */
  readonly givenTo?: string;
  /** The member of that console's sysplex that ROUTE takes it to. */
  readonly routedTo?: string;
}

/** The reply that a command gives, in any form that a console takes, itself or inside ROUTE or `.RCMD`. */
export function replyIn(command: string): ReplyInCommand | undefined {
  const [, givenTo, given] = IN_RCMD.exec(command) ?? [];
  const atConsole = given === undefined ? command : unquote(given);
  const [, routedTo, routed = atConsole] = IN_ROUTE.exec(atConsole) ?? [];
  const [, id, text = ''] = ANY_REPLY.exec(routed) ?? [];
  if (id === undefined) return undefined;
  return { id: Number(id), text, givenTo: givenTo?.toUpperCase(), routedTo: routedTo?.toUpperCase() };
}

/** The id that a command replies to, if it leaves open on which system. */
export function replyIdIn(command: string): number | undefined {
  const id = ANY_REPLY.exec(command)?.[1];
  return id === undefined ? undefined : Number(id);
}

/** ROUTE or `.RCMD` up to the command that it passes on, even if mistyped. Its group is where that goes. */
function passedTo(systems: string): string {
  return String.raw`(?:${RCMD}|${ROUTE})[\s,]+(?:T=\d+[\s,]+)?(${systems})[\s,]+'*`;
}

const PASSED_ON = form(START + passedTo(SYSTEMS));
const POSSIBLE_REPLY = form(`${START}(?:${passedTo(SYSTEM)})?${HEAD}`);
const ID_SET_APART = form(String.raw`${REPLY}\s*\d+[\s,]+$`);
const MOST_PASSES = 8;

export interface PossibleReply {
  readonly id: string;
  /** Where in the command the id ends. */
  readonly idEnd: number;
  /** The last system that the command names. */
  readonly system: string | undefined;
}

/** Each way in which a command might be meant as a reply. It must know every form that `replyIn` does. */
export function possibleRepliesIn(command: string): PossibleReply[] {
  const found: PossibleReply[] = [];
  let at = 0;
  let system: string | undefined;
  for (let passes = 0; passes < MOST_PASSES; passes++) {
    const rest = command.slice(at);
    const [head = '', named = system, digits] = POSSIBLE_REPLY.exec(rest) ?? [];
    if (digits !== undefined) {
      const idStart = at + head.lastIndexOf(digits);
      // In the short form, 071234 is a reply of 1234 to request 07.
      const ids = ID_SET_APART.test(head) ? [digits] : [digits, ...[4, 3, 2].map((size) => digits.slice(0, size))];
      for (const id of ids) found.push({ id, idEnd: idStart + id.length, system: named?.toUpperCase() });
    }
    const passed = PASSED_ON.exec(rest);
    if (!passed) break;
    at += passed[0].length;
    system = passed[1];
  }
  return found;
}

const VERB = form(String.raw`^${REPLY}\s`);
const UP_TO_ANY_RCMD = form(String.raw`^.*?RCMD\s+${SYSTEM}[\s,']*`);

/** For a history of commands, which must keep no reply: not even one that lacks its id, or the dot of its `.RCMD`. */
export function mayHoldReply(line: string): boolean {
  const readings = [line, line.replace(UP_TO_ANY_RCMD, '')];
  return VERB.test(line) || readings.some((command) => possibleRepliesIn(command).length > 0);
}
