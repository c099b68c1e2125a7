// Opening a past operation in its form: to amend it, or to pick again where it would fail.
import { findOperation, type JsonObject, Refusal, sameJson } from '@cohedra/geometry';
import { AMEND, RESTORE } from '@cohedra/history';
import type { Amendment, Preview, RewriteSpec } from '@cohedra/protocol';
import { notifyFailure } from '../app/notices';
import { closeDraft, draftOf, showDraft } from '../workspace/drafting';
import type { Draft, Rework } from '../workspace/state';
import { showVersion } from '../workspace/versions';
import type { Workspace } from '../workspace/workspace';
import { askInstead, closeDryRun, openDryRun } from './dry-run';

export async function openAmendment(workspace: Workspace, version: number): Promise<void> {
  const { api, state } = workspace.live;
  const draft = await fetchDraft(workspace, 'amend', version, api.amendment(version, state.branch));
  if (!draft || workspace.state.live.branch !== state.branch) return;
  closeDryRun(workspace);
  void showVersion(workspace, undefined);
  showDraft(workspace, draft);
}

export async function openRepick(
  workspace: Workspace,
  head: number,
  failure: Preview['failed'][number],
): Promise<void> {
  const spec = workspace.state.dryRun?.spec;
  const draft = await fetchDraft(workspace, 'repick', failure.version, { ...failure, head });
  if (draft && workspace.state.dryRun?.spec === spec) showDraft(workspace, draft);
}

/** What the form would change of the operation, with null for a parameter that it takes away. */
export function changedParams(before: JsonObject, after: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.keys({ ...before, ...after })
      .filter((key) => !sameJson(before[key] ?? null, after[key] ?? null))
      .map((key) => [key, after[key] ?? null]),
  );
}

export function canFinishRework({ state, form, hasLostPicks }: Workspace): boolean {
  const rework = state.draft?.rework;
  if (!rework || !form?.isValid || hasLostPicks) return false;
  return Object.keys(changedParams(rework.params, form.params)).length > 0;
}

/** Takes the form's changes to the dry run. Nothing is sent yet. */
export function finishRework(workspace: Workspace): void {
  const { draft, dryRun } = workspace.state;
  if (!draft?.rework || !workspace.form || !canFinishRework(workspace)) return;
  const { purpose, version } = draft.rework;
  const params = changedParams(draft.rework.params, workspace.form.params);
  if (purpose === 'amend') {
    openDryRun(workspace, { type: AMEND, params: { version, params } }, { form: draft });
    return;
  }
  if (dryRun) askInstead(workspace, withRepick(dryRun.spec, version, params));
  closeDraft(workspace);
}

export function returnToForm(workspace: Workspace, form: Draft): void {
  closeDryRun(workspace);
  showDraft(workspace, form);
}

export function repicksOf(spec: RewriteSpec): { version: number; params: JsonObject }[] {
  return spec.type === RESTORE ? [] : (spec.params.repicks ?? []);
}

function withRepick(spec: RewriteSpec, version: number, params: JsonObject): RewriteSpec {
  const others = repicksOf(spec).filter((repick) => repick.version !== version);
  const repicks = [...others, { version, params }];
  return { ...spec, params: { ...spec.params, repicks } } as RewriteSpec;
}

/** Gives nothing if it fails, which it reports, or if the user has since asked for another. */
async function fetchDraft(
  workspace: Workspace,
  purpose: Rework['purpose'],
  version: number,
  context: Amendment | Promise<Amendment>,
): Promise<Draft | undefined> {
  const isWanted = (): boolean => workspace.state.openingVersion === version;
  workspace.set({ openingVersion: version });
  try {
    const { head, type, params, before } = await context;
    if (before === null) {
      throw new Refusal(
        'too-large',
        'The model that it works on differs too much to be sent here.',
        {
          hint: 'Change its parameters through the API.',
        },
      );
    }
    const rework = {
      purpose,
      version,
      params,
      model: await workspace.live.modelAfter(head, before),
    };
    return isWanted() ? { ...draftOf(findOperation(type), params, head), rework } : undefined;
  } catch (error) {
    notifyFailure(`Could not open version ${version} in its form`, error);
    return undefined;
  } finally {
    if (isWanted()) workspace.set({ openingVersion: undefined });
  }
}
