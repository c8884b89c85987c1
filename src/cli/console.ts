import { withEngine } from './attach.js';
import { ConsoleScreen } from './console-screen.js';

export function attachConsole({ site }: { readonly site: string }): Promise<number> {
  const screen = new ConsoleScreen();
  // Commands have a connection of their own, so that a slow one does not hold up the console, nor a storm a command.
  return withEngine(site, 'CONSOLE', (watcher) =>
    withEngine(site, 'CONSOLE', async (operator) => {
      watcher.onConsoleLines = (lines) => screen.print(lines);
      const { system, lines } = await watcher.ask('watch', {});
      screen.print(lines);
      let commands: Promise<unknown> = Promise.resolve();
      try {
        await new Promise<void>((leave, fail) => {
          void watcher.closed.then(fail);
          screen.listen({
            prompt: `${system}> `,
            site,
            onCommand: (text) => (commands = commands.then(() => operator.ask('operate', { text })).catch(fail)),
            onInterrupt: leave,
            onEnd: () => void commands.then(() => leave()),
          });
        });
      } finally {
        screen.closeEditor();
      }
      return 0;
    }),
  );
}
