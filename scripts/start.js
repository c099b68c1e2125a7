// package.json starts this with `exec`, since a shell left in between would swallow the signal
// that npm passes on. Its second command is for Windows, which has no `exec`.
import { pathToFileURL } from 'node:url';
import { buildIfStale, command, installIfStale } from './workspace.js';

installIfStale();
buildIfStale();
// In this process, so that signals reach the server.
process.argv.splice(2, 0, 'serve');
await import(pathToFileURL(command).href);
