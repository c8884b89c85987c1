/** A DD as a running step sees it. In-stream data has been written to a file. */
export type Allocation =
  | { readonly kind: 'dummy' }
  | { readonly kind: 'sysout' }
  | { readonly kind: 'files'; readonly paths: readonly string[]; readonly append: boolean };

/**
 * What the process of an IRXJCL or IKJEFT01 step is told, as a JSON file. Its standard output is SYSTSPRT and, under
 * IRXJCL, its standard input is SYSTSIN. STOP arrives as SIGTERM.
 */
export type RexxStep = RexxWork & {
  readonly job: string;
  readonly jobId: string;
  readonly step: string;
  /** By DD name. What is written to a `sysout` belongs on standard output. */
  readonly dds: Readonly<Record<string, Allocation>>;
  /** Where to write the return code in decimal, since an exit status ends at 255. If it stays empty, the status counts. */
  readonly codeFile: string;
};

export type RexxWork =
  | { readonly program: 'IRXJCL'; readonly member: string; readonly argument: string }
  | { readonly program: 'IKJEFT01'; readonly commands: readonly string[] };
