export { type EmbeddedPostgres, startEmbeddedPostgres } from './embedded-postgres';
export { migrate } from './migrate';
