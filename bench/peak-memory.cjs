// Loaded before a program with --require, it ends the program's output with its peak resident memory in kB.
process.on('exit', () => {
  const fs = process.getBuiltinModule('node:fs');
  process.stdout.write(/VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]);
});
