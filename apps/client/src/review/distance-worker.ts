import '../app/without-eval';
import { runSurvey, type Survey, type SurveyAnswer } from './distance-survey';

const PROGRESS_EVERY_MS = 150;

addEventListener('message', ({ data }: MessageEvent<Survey>) => {
  let lastProgress = performance.now();
  const samples = runSurvey(data, (fraction) => {
    if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
    lastProgress = performance.now();
    postMessage({ fraction } satisfies SurveyAnswer);
  });
  const transfer = samples.flatMap(({ positions, distances }) => [
    positions.buffer,
    distances.buffer,
  ]);
  postMessage({ samples } satisfies SurveyAnswer, { transfer });
});
