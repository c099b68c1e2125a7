import { resolve } from 'node:path';
import { UsageError } from './failure';

export interface Settings {
  readonly port: number;
  readonly host: string;
  readonly databaseUrl: string | undefined;
  readonly dataDirectory: string;
  readonly signup: 'open' | 'invite';
}

/** An empty variable counts as unset. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const read = (name: string): string | undefined => environment[name]?.trim() || undefined;
  const port = read('PORT') ?? '3000';
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new UsageError(`PORT must be a number from 0 to 65535, not "${port}".`);
  }
  const host = read('HOST') ?? '127.0.0.1';
  const isLoopback = /^(localhost|::1|127(\.\d+){3})$/i.test(host);
  const signup = read('COHEDRA_SIGNUP')?.toLowerCase() ?? (isLoopback ? 'open' : 'invite');
  if (signup !== 'open' && signup !== 'invite') {
    throw new UsageError(`COHEDRA_SIGNUP must be "open" or "invite", not "${signup}".`);
  }
  const databaseUrl = read('DATABASE_URL');
  if (databaseUrl && !/^postgres(ql)?:\/\//.test(databaseUrl)) {
    throw new UsageError(
      'DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:PORT/DATABASE.',
    );
  }
  return {
    port: Number(port),
    host,
    databaseUrl,
    dataDirectory: resolve(read('COHEDRA_DATA_DIR') ?? '.cohedra'),
    signup,
  };
}
