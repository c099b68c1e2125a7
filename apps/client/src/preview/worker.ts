import '../app/without-eval';
import {
  applyPatch,
  decodePatch,
  EMPTY_MODEL,
  encodePatch,
  findOperation,
  PENDING_ORIGIN,
  runOperation,
} from '@cohedra/geometry';
import { troubleOf } from '../app/trouble';
import type { PreviewAnswer, PreviewRequest } from './messages';

const PROGRESS_EVERY_MS = 150;

let model = EMPTY_MODEL;

addEventListener('message', ({ data }: MessageEvent<PreviewRequest>) => {
  // The patch holds settled ids only, so the version given here names nothing.
  model = applyPatch(model, decodePatch(data.catchUp), PENDING_ORIGIN);
  let lastProgress = performance.now();
  const progress = (fraction: number, stage: string): void => {
    if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
    lastProgress = performance.now();
    answer({ kind: 'progress', fraction, stage });
  };
  try {
    const { patch, report } = runOperation(model, findOperation(data.type), data.params, {
      progress,
    });
    answer({ kind: 'result', patch: encodePatch(patch), report });
  } catch (error) {
    answer({ kind: 'refused', trouble: troubleOf(error) });
  }
});

function answer(message: PreviewAnswer): void {
  postMessage(message);
}
