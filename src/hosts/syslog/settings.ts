import { z } from 'zod';
import { sourceSettings } from '../source.js';

export const syslogSettings = z.strictObject({
  syslog: z.int().min(1).max(65535).describe('The port on which to take syslog messages'),
  address: z
    .union([z.ipv4(), z.ipv6()], 'expected an IP address of this machine, such as 127.0.0.1')
    .default('127.0.0.1')
    .describe('The address to listen on'),
  protocol: z.enum(['udp', 'tcp', 'both']).default('both'),
  system: sourceSettings.system.describe("The system of every message; default: each sender's host name"),
});

export type SyslogSettings = z.output<typeof syslogSettings>;
