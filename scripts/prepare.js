// npm runs this after an install in the checkout, before a pack, and for an install from git.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale, installIfStale, markInstalled, repository } from './workspace.js';

const justInstalled = ['install', 'ci'].includes(process.env.npm_command);
if (justInstalled && existsSync(join(repository, 'node_modules', 'vite'))) markInstalled();
installIfStale();
buildIfStale();
