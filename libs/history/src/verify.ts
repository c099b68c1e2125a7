import {
  applyPatch,
  EMPTY_MODEL,
  findOperation,
  hashModel,
  type ImportedFile,
  type Model,
  type Patch,
  Refusal,
  runOperation,
} from '@cohedra/geometry';
import { revertingPatch, UNDO_REVISION } from './decide-undo';
import type { LogReader, ModelEvent } from './event';

export interface Finding {
  readonly version: number;
  readonly type: string;
  readonly message: string;
}

export interface Verification {
  readonly events: number;
  /** Events whose stored patch, or whose intent run again, does not give their hash. */
  readonly mismatches: readonly Finding[];
  /** Events of another algorithm revision. Their patches were checked; their intents cannot be. */
  readonly otherRevisions: readonly Finding[];
}

/**
 * Replays every patch from the empty model, runs every intent again, and compares hashes (R2).
 * @param readFile gives the file that an import event read.
 */
export async function verifyHistory(
  log: LogReader,
  head: number,
  readFile: (event: ModelEvent) => Promise<ImportedFile>,
): Promise<Verification> {
  const mismatches: Finding[] = [];
  const otherRevisions: Finding[] = [];
  let model = EMPTY_MODEL;
  for (let version = 1; version <= head; version++) {
    const event = await log.eventAt(version);
    const { type, hash } = event;
    const before = model;
    model = applyPatch(before, await log.patchAt(version), version);
    if (hashModel(model) !== hash) {
      mismatches.push({ version, type, message: 'Its stored patch does not give its hash.' });
      continue;
    }
    const revision = event.target === null ? findOperation(type).revision : UNDO_REVISION;
    if (revision !== event.revision) {
      otherRevisions.push({
        version,
        type,
        message: `Made by revision ${event.revision}; this is ${revision}.`,
      });
      continue;
    }
    try {
      const patch = await runAgain(log, before, event, readFile);
      if (hashModel(applyPatch(before, patch, version)) === hash) continue;
      mismatches.push({ version, type, message: 'Running it again gives another result.' });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      mismatches.push({ version, type, message: `Running it again is refused: ${error.message}` });
    }
  }
  return { events: head, mismatches, otherRevisions };
}

async function runAgain(
  log: LogReader,
  before: Model,
  event: ModelEvent,
  readFile: (event: ModelEvent) => Promise<ImportedFile>,
): Promise<Patch> {
  if (event.target !== null)
    return revertingPatch(log, event.parentVersion, Number(event.resolved.reverts));
  const operation = findOperation(event.type);
  const file = operation.readsFile ? await readFile(event) : undefined;
  return runOperation(before, operation, event.resolved, { file }).patch;
}
