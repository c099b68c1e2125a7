import { build, installIfStale } from './workspace.js';

installIfStale();
build();
