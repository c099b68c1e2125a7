import type { Command } from '../workspace/commands';

export const REVIEW_COMMANDS: readonly Command[] = [];
