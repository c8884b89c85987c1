/** Every message that the engine writes. The DER and IEE ids are those that automation already knows. */
export const Message = {
  ready: () => 'DERCMD201I XDI is ready to accept commands',
  automationOn: () => 'DERSIP035I Automation is now active',
  automationOff: () => 'DERSIP040I Automation is now inactive',
  tableLoaded: (suffix, entries) => `DEREVX334I Table XDIEMS${suffix} is now loaded, with ${entries} entries`,

  invalidCommand: (verb) => `IEE305I ${String(verb).padEnd(8)} COMMAND INVALID`,
  replyTaken: (id, text) => `IEE600I REPLY TO ${id} IS;${text}`,

  state: (state) => `XDI001I The state is ${state}`,
  stateEntered: (state) => `XDI002I The state is now ${state}`,
  stateRefused: (from, to) => `XDI003E The state cannot go back from ${from} to ${to}; restart the engine`,
  shuttingDown: () => 'XDI004I XDI is shutting down',
  stopped: (rules, actions) => `XDI005I XDI has stopped; rules interrupted: ${rules}; actions not begun: ${actions}`,
  down: () => 'XDI006E XDI is down',
  tableKept: (suffix) => `XDI007E Nothing was loaded; table XDIEMS${suffix} stays in force`,
  hostNotStopped: (kind, why) => `XDI008E The ${kind} host did not stop cleanly: ${why}`,

  usage: (usage) => `XDI010E The command's form is ${usage}`,
  badCommandText: (why) => `XDI011E The command was refused: ${why}`,
  unreachable: (system, what) => `XDI012E System ${system} is away or has no console; not sent: ${what}`,
  noResponse: (seconds, command) => `XDI013W No response in ${seconds} seconds to: ${command}`,
  intercepted: (verb) => `XDI014I ${verb} was taken by the event table`,
  noSuchRequest: (id) => `XDI015E No request with reply id ${id} is outstanding`,
  replyNotSent: (text, why) => `XDI016W Reply ${text} was not sent: ${why}`,
  requestWithdrawn: (id) => `XDI017I Request ${id} is withdrawn`,
  commandFailed: (why) => `XDI018E The command failed: ${why}`,

  ruleStarted: (member, id) => `XDI020I Rule ${member} started as ${id}`,
  ruleMissing: (member) => `IKJ56500I COMMAND ${member} NOT FOUND in the rule libraries`,
  ruleFailed: (member, cc, why) => `XDI022E Rule ${member} failed with ${cc}: ${why}`,
  ruleHalted: (member, cc, why) => `XDI023E Rule ${member} was halted with ${cc}: ${why}`,
  ruleCancelled: (member, id) => `XDI024I Rule ${member} (${id}) was cancelled`,
  cancelAccepted: (count, name) => `XDI025I Cancelling ${name}; running rules of that name: ${count}`,

  loop: (chain) => `XDI030E A loop was cut off: ${chain}`,
  multiplying: (member, chain) => `XDI030E A loop was cut off, in which rule ${member} multiplies: ${chain}`,
  queueFull: (limit, what) => `XDI031E ${limit} actions are queued; refused: ${what}`,
  queueRecovered: (count) => `XDI032W The action queue has room again; actions refused: ${count}`,
  tooManyRules: (limit, member) => `XDI033E ${limit} rules are running; refused: ${member}`,
  trapsFull: (owner, limit, event) => `XDI034E ${owner} has ${limit} events queued, and misses more, from: ${event}`,

  interrupted: (what) => `XDI040W Interrupted when the engine ended, and not repeated: ${what}`,
  resumed: (count) => `XDI041I Actions that had not begun when the engine ended, and run now: ${count}`,
  expired: (what) => `XDI042W Too old to send after the restart: ${what}`,
  storeFailed: (why) => `XDI043E The store cannot be written, and actions wait until it can: ${why}`,
  storeRecovered: () => 'XDI044I The store can be written again',
  syslogFailed: (path, why) => `XDI045E The log ${path} cannot be written, and misses records until it can: ${why}`,

  list: (what, count) => `XDI050I ${what}: ${count}`,
  help: () => 'XDI051I Commands, each after ".", "XDI " or "F XDI,":',
  explanation: (text) => `XDI052I ${text}`,

  logged: (text) => `XDI060I ${text}`,
} satisfies Record<string, (...values: (string | number)[]) => string>;
