export * from './accounts';
export * from './limits';
export * from './log';
export * from './models';
export * from './problem';
export * from './realtime';
export * from './state-document';
