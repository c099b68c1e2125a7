import { startServer } from '@cohedra/server';
import { builtPath, withDatabase } from './database';
import { parseCommandLine, UsageError } from './failure';
import { readSettings } from './settings';

export async function serve(args: string[]): Promise<number> {
  if (parseCommandLine(args, {}).positionals.length > 0)
    throw new UsageError('serve takes no arguments.');
  const settings = readSettings(process.env);
  const { host, port, signup } = settings;
  // The handlers stay on: under npm, one Ctrl+C arrives twice, and must not cut the shutdown short.
  const stopRequested = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  await withDatabase(settings, console.log, async (databaseUrl) => {
    const files = { clientDirectory: builtPath('../client'), workerFile: builtPath('worker.js') };
    const server = await startServer({
      databaseUrl,
      host,
      port,
      signup,
      log: console.log,
      ...files,
    }).catch((cause: unknown) => {
      if ((cause as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw cause;
      throw new Error(`Port ${port} is in use. Set PORT to another.`, { cause });
    });
    console.log(`Cohedra is ready at ${server.url}`);
    await stopRequested;
    console.log('Stopping');
    await server.close();
  });
  console.log('Stopped');
  return 0;
}
