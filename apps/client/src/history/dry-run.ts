// A change to the history is previewed on the server, and committed only as it was shown.
import type { Model } from '@cohedra/geometry';
import { AMEND, MERGE, type MergeSide, RESTORE } from '@cohedra/history';
import type { Preview, RewriteSpec } from '@cohedra/protocol';
import { dismissReports } from '../app/notices';
import { type Trouble, troubleOf } from '../app/trouble';
import { type Draft, isEditor } from '../workspace/state';
import { showVersion } from '../workspace/versions';
import type { Workspace } from '../workspace/workspace';
import { ConflictReader, type ConflictSteps } from './conflict-steps';

export interface DryRunOutcome {
  /** What was asked, which the dry run's own may have moved on from. */
  readonly spec: RewriteSpec;
  readonly preview: Preview;
  /** Missing if the change is too large to send. */
  readonly model?: Model;
  /** By the id of the conflict. */
  readonly conflictSteps?: ReadonlyMap<number, ConflictSteps>;
}

export interface DryRun {
  readonly spec: RewriteSpec;
  /** The latest answer. It stays in view while the next is computed. */
  readonly outcome?: DryRunOutcome;
  /** Why there is no outcome. */
  readonly trouble?: Trouble;
  /** Why the server did not take it. */
  readonly refusal?: Trouble;
  /** The branch moved on since the user last changed something here. */
  readonly wasOvertaken?: boolean;
  /** Counts the times that the same question had to be asked again. */
  readonly round: number;
  /** The failures, as `failuresKey` gives them, that the user agreed to undo too. */
  readonly acceptedFailures?: string;
  readonly showsResult: boolean;
  /** The command id, while the server works on it. */
  readonly sending?: string;
  /** The form that an amendment came from, to go back to. */
  readonly form?: Draft;
  /** The branch that a merge takes from. */
  readonly source?: string;
  /** The id of the conflict that the user is looking at. */
  readonly conflict?: number;
}

export function openDryRun(
  workspace: Workspace,
  spec: RewriteSpec,
  origin: Pick<DryRun, 'form' | 'source'> = {},
): void {
  if (!isEditor(workspace.state)) return;
  dismissReports();
  void showVersion(workspace, undefined);
  workspace.set({
    dryRun: { spec, round: 0, showsResult: true, ...origin },
    draft: undefined,
    selection: undefined,
  });
}

/** It takes the branch as it is now, so that what is merged is what was reviewed. */
export function openMerge(workspace: Workspace, source: string): void {
  const version = workspace.state.live.branches.find(({ name }) => name === source)?.version;
  if (version !== undefined)
    openDryRun(workspace, { type: MERGE, params: { version } }, { source });
}

export function closeDryRun(workspace: Workspace): void {
  workspace.set({ dryRun: undefined });
}

export function reviseDryRun(workspace: Workspace, change: Partial<DryRun>): void {
  const { dryRun } = workspace.state;
  if (dryRun) workspace.set({ dryRun: { ...dryRun, ...change } });
}

export function askInstead(workspace: Workspace, spec: RewriteSpec): void {
  reviseDryRun(workspace, { spec, trouble: undefined, refusal: undefined, wasOvertaken: false });
}

export function askAgain(workspace: Workspace, change: Partial<DryRun> = {}): void {
  const round = (workspace.state.dryRun?.round ?? 0) + 1;
  reviseDryRun(workspace, { round, trouble: undefined, ...change });
}

export function chooseSide(workspace: Workspace, conflict: number, side: MergeSide): void {
  const spec = workspace.state.dryRun?.spec;
  if (spec?.type !== MERGE) return;
  const others = spec.params.choices?.filter((choice) => choice.conflict !== conflict) ?? [];
  const choices = [...others, { conflict, side }];
  askInstead(workspace, { ...spec, params: { ...spec.params, choices } });
}

export function failuresKey({ failed, counts }: Preview): string {
  return `${counts.failed}: ${failed.map(({ version }) => version).join()}`;
}

/** The command to send, once the outcome is up to date and nothing in it is left to settle. */
export function settledCommand(
  dryRun: DryRun | undefined,
): { spec: RewriteSpec; expectedHash: string } | undefined {
  if (!dryRun || dryRun.outcome?.spec !== dryRun.spec || dryRun.sending) return undefined;
  const { spec, preview } = dryRun.outcome;
  if (preview.conflicts.some(({ choice }) => choice === null)) return undefined;
  if (preview.counts.failed === 0 || spec.type === RESTORE)
    return { spec, expectedHash: preview.hash };
  if (dryRun.acceptedFailures !== failuresKey(preview)) return undefined;
  const params = { ...spec.params, dependents: 'undo' };
  return { spec: { ...spec, params } as RewriteSpec, expectedHash: preview.hash };
}

/** The steps that are run again because of the change, apart from an amended one itself. */
export function carriedOver({ spec, preview }: DryRunOutcome): {
  steps: Preview['runAgain'];
  count: number;
} {
  const own = spec.type === AMEND ? spec.params.version : undefined;
  const steps = preview.runAgain.filter(({ version }) => version !== own);
  return { steps, count: preview.counts.runAgain - (preview.runAgain.length - steps.length) };
}

/** Asks for a preview whenever the question, the head or the connection changes. */
export function keepDryRunCurrent(workspace: Workspace): () => void {
  const reader = new ConflictReader(workspace.live);
  let asking: AbortController | undefined;
  const stop = workspace.watch(
    ({ dryRun, live }) => [
      // Its event may come before its answer, and must not be previewed on top of itself.
      dryRun?.sending || live.connection === 'reconnecting' ? undefined : dryRun?.spec,
      dryRun?.round,
      live.version,
    ],
    (spec) => {
      asking?.abort();
      asking = new AbortController();
      if (spec) void ask(workspace, spec, reader, asking.signal);
    },
  );
  return () => {
    stop();
    asking?.abort();
  };
}

async function ask(
  workspace: Workspace,
  spec: RewriteSpec,
  reader: ConflictReader,
  signal: AbortSignal,
): Promise<void> {
  const { live } = workspace;
  try {
    const preview = await live.preview(spec, signal);
    const model =
      preview.patch === null ? undefined : await live.modelAfter(preview.head, preview.patch);
    const branch = workspace.state.dryRun?.source;
    const conflictSteps =
      branch !== undefined && preview.conflicts.length > 0
        ? await reader.read(preview, { branch, version: Number(spec.params.version) })
        : undefined;
    if (signal.aborted) return;
    const { outcome: last, wasOvertaken = false } = workspace.state.dryRun ?? {};
    reviseDryRun(workspace, {
      outcome: { spec, preview, model, conflictSteps },
      trouble: undefined,
      wasOvertaken: wasOvertaken || (last !== undefined && last.preview.head !== preview.head),
    });
  } catch (error) {
    if (!signal.aborted) reviseDryRun(workspace, { outcome: undefined, trouble: troubleOf(error) });
  }
}
