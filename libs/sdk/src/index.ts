export { ApiError, ConnectionError } from './api-error';
export { CohedraClient } from './client';
export type { ConnectionOptions } from './http';
export type { CommandOptions, LiveModel } from './live-model';
export type { ConnectionState, LiveState, Peer } from './live-state';
export type { ExportedFile, ModelApi } from './model-api';
export { newCommandId } from './retry';
