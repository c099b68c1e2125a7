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
import { decideRewrite, REWRITE_REVISION, type RewriteCommand } from './decide-rewrite';
import type { LogReader, ModelEvent } from './event';
import { LogIndex } from './log-index';
import { decodeTrace } from './trace';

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
 * Replays every patch of every branch from the empty model, runs every intent again, and compares
 * hashes (R2).
 * @param latest the highest version to check.
 * @param readFile gives the file that an import event read.
 */
export async function verifyHistory(
  log: LogReader,
  latest: number,
  readFile: (event: ModelEvent) => Promise<ImportedFile>,
): Promise<Verification> {
  const mismatches: Finding[] = [];
  const otherRevisions: Finding[] = [];
  const outlines = (await log.index()).events.slice(0, latest);
  const lastChildOf = new Map(
    outlines.map(({ parentVersion, version }) => [parentVersion, version]),
  );
  const models = new Map<number, Model>([[0, EMPTY_MODEL]]);
  // A rewrite is decided again on the log as it stood then.
  const past = new LogIndex();
  const pastLog: LogReader = {
    modelAt: async (version) => models.get(version) ?? log.modelAt(version),
    eventAt: (version) => log.eventAt(version),
    patchAt: (version) => log.patchAt(version),
    traceAt: (version) => log.traceAt(version),
    index: () => Promise.resolve(past),
  };

  for (const outline of outlines) {
    const { version, parentVersion, type } = outline;
    const event = await log.eventAt(version);
    const before = models.get(parentVersion);
    const model = before && (await replayed(log, before, event));
    const otherRevision = model && (await otherRevisionIn(pastLog, event));
    let fault: string | undefined;
    if (!before) fault = 'It follows a version that cannot be replayed.';
    else if (!model) fault = 'Its stored patch does not give its hash.';
    else if (otherRevision) otherRevisions.push({ version, type, message: otherRevision });
    else
      fault = await faultOfIntent(before, event, () => runAgain(pastLog, before, event, readFile));
    if (fault) mismatches.push({ version, type, message: fault });

    past.append([outline]);
    if (model && lastChildOf.has(version)) models.set(version, model);
    if (lastChildOf.get(parentVersion) === version) models.delete(parentVersion);
  }
  return { events: outlines.length, mismatches, otherRevisions };
}

/** Nothing if the patch is damaged. */
async function replayed(
  log: LogReader,
  before: Model,
  { version, hash }: ModelEvent,
): Promise<Model | undefined> {
  try {
    const model = applyPatch(before, await log.patchAt(version), version);
    return hashModel(model) === hash ? model : undefined;
  } catch (error) {
    if (error instanceof RangeError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

async function otherRevisionIn(log: LogReader, event: ModelEvent): Promise<string | undefined> {
  const current = event.rewrite ? REWRITE_REVISION : findOperation(event.type).revision;
  if (event.revision !== current) return `Made by revision ${event.revision}; this is ${current}.`;
  if (!event.rewrite) return undefined;
  const index = await log.index();
  const { reruns } = decodeTrace(await log.traceAt(event.version));
  const older = reruns.find(
    ({ key, revision }) => revision !== findOperation(index.at(key).type).revision,
  );
  return (
    older && `It ran version ${older.key} again with revision ${older.revision} of its operation.`
  );
}

async function faultOfIntent(
  before: Model,
  { version, hash }: ModelEvent,
  run: () => Promise<Patch>,
): Promise<string | undefined> {
  try {
    const same = hashModel(applyPatch(before, await run(), version)) === hash;
    return same ? undefined : 'Running it again gives another result.';
  } catch (error) {
    if (error instanceof Refusal) return `Running it again is refused: ${error.message}`;
    throw error;
  }
}

async function runAgain(
  log: LogReader,
  before: Model,
  event: ModelEvent,
  readFile: (event: ModelEvent) => Promise<ImportedFile>,
): Promise<Patch> {
  const { type, resolved, parentVersion } = event;
  if (event.rewrite) {
    return (
      await decideRewrite(log, parentVersion, {
        type,
        params: resolved,
      } as unknown as RewriteCommand)
    ).patch;
  }
  const operation = findOperation(type);
  const file = operation.readsFile ? await readFile(event) : undefined;
  return runOperation(before, operation, resolved, { file }).patch;
}
