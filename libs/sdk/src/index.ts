export { ApiError, ConnectionError } from './api-error';
export { CohedraClient } from './client';
export type { ConnectionOptions } from './http';
export type { CommandOptions, LiveModel, LiveOptions } from './live-model';
export type { ConnectionState, LiveState, Peer } from './live-state';
export type { ExportedFile, ModelApi, VersionReference } from './model-api';
export type { CommandStore, RejectedCommand, StoredCommand } from './outbox';
export { newCommandId } from './retry';
