/** The console messages of the network. A lost connection to NATS is reported as any host's is. */
export const NetMessage = {
  agentArrived: (agent) => `XDI500I Agent ${agent} is connected`,
  agentLeft: (agent, why) => `XDI501W Agent ${agent} is away: ${why}`,
  engineArrived: (engine) => `XDI502I Connected to engine ${engine}`,
  engineLeft: (why) => `XDI503W The engine is away, and events are kept until it is back: ${why}`,
  tableReceived: (suffix, entries) => `XDI504I Table XDIEMS${suffix} has ${entries} entries for this agent`,
  agentRefused: (agent, why) => `XDI505E Agent ${agent} is refused: ${why}`,
  ignored: (subject, why) => `XDI506W A message on ${subject} was ignored: ${why}`,
  notGranted: (agent, system) => `XDI507E Agent ${agent} may not act for ${system}; see network.grants`,
  renamed: (agent, system) =>
    `XDI508W Agent ${agent} may not speak for ${system}, so those events count as its own; see network.grants`,
  tableNotSent: (agent, why) => `XDI509E Agent ${agent} cannot be sent its table: ${why}`,

  notRun: (system, why, what) => `XDI510E Not run on ${system} (${why}): ${what}`,
  interrupted: (system, why, what) =>
    `XDI511W Interrupted on ${system} (${why}); it may have run, and is not repeated: ${what}`,
  staleReply: (id) => `XDI512E The reply was not given: id ${id} now belongs to a later request`,

  bufferFull: (megabytes) =>
    `XDI520W ${megabytes} MB of events wait for the engine; the sources pause until it takes them`,
  bufferFree: () => 'XDI521I The engine has taken the events that waited',
  streamRefuses: (why) => `XDI522W JetStream takes no events, and they are kept here: ${why}`,
  stillDown: (why) => `XDI523W NATS still cannot be used: ${why}`,

  started: (detail) => `XDI530I The network is started: ${detail}`,
  stopped: () => 'XDI531I The network is stopped',
  engineAlone: (command) => `XDI532E ${command} is for the engine; this is an agent`,
  jobUnread: (why) => `XDI533E The job was not sent: ${why}`,
} satisfies Record<string, (...values: (string | number)[]) => string>;
