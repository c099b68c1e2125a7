export { verifyModel } from './log/verify-model';
export * from './postgres';
export type { ServerOptions } from './settings';
export { type RunningServer, startServer } from './start-server';
