// Stands in for worker.ts. The first argument of a task says how to behave.
import { parentPort, threadId, workerData } from 'node:worker_threads';

parentPort.on('message', ({ type, args }) => {
  if (type !== 'task') return;
  const [behaviour] = args;
  parentPort.postMessage({ type: 'working' });
  parentPort.postMessage({ type: 'progress', fraction: 0, stage: behaviour });
  if (behaviour === 'throw') throw new Error('A defect');
  if (behaviour === 'exit') process.exit(1);
  if (behaviour === 'hang') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  if (behaviour === 'hoard') for (const hoard = []; ;) hoard.push(new Array(1000).fill(0.5));
  if (behaviour === 'obey') while (Atomics.wait(workerData.stopFlag, 0, 0, 5) === 'timed-out');
  parentPort.postMessage({ type: 'done', value: threadId });
});
