import { buildIfStale, installIfStale } from './workspace.js';

installIfStale();
buildIfStale();
