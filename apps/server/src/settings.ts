import { availableParallelism, totalmem } from 'node:os';

export interface ServerOptions {
  /** Of a database that has been migrated. */
  readonly databaseUrl: string;
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  readonly signup: 'open' | 'invite';
  readonly clientDirectory: string;
  /** The bundle of jobs/worker.ts. */
  readonly workerFile: string;
  readonly log: (line: string) => void;
}

export interface JobLimits {
  readonly workers: number;
  /** For one step of one job. */
  readonly seconds: number;
  /** For one worker. */
  readonly megabytes: number;
}

export interface Settings extends ServerOptions {
  readonly jobs: JobLimits;
}

/** The injection token of the `Settings`. */
export const SETTINGS = Symbol('settings');

export function readJobLimits(environment: NodeJS.ProcessEnv): JobLimits {
  const read = (name: string, fallback: number): number => {
    const text = environment[name];
    if (!text) return fallback;
    if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
    throw new Error(`${name} must be a whole number from 1 to 999999, not "${text}".`);
  };
  return {
    // More workers than cores, so that a few slow jobs leave room for quick ones.
    workers: read('COHEDRA_WORKERS', Math.min(12, Math.max(6, availableParallelism()))),
    seconds: read('COHEDRA_JOB_SECONDS', 900),
    megabytes: read('COHEDRA_JOB_MEGABYTES', Math.min(4096, Math.floor(totalmem() / 2 ** 21))),
  };
}
