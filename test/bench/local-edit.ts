import { readFileSync } from 'node:fs';
import { startTestServer, type TestServer } from '../support/server';
import { median } from './median';
import startPostgres from '../support/global-setup';
import { Torus } from './torus';

const WARM_UP = 40;
const MEASURED = 160;

/** The most memory that the process, worker threads included, has had resident. Linux only. */
function peakMegabytes(server: TestServer) {
  const status = readFileSync(`/proc/${server.process.pid}/status`, 'utf8');
  return (Number(/VmHWM:\s*(\d+)/.exec(status)![1]) * 1024) / 1e6;
}

async function openTorus(server: TestServer, torus: Torus) {
  const { client } = await server.register('Author');
  const api = client.model((await client.createModel('Torus')).id);
  const peer = client.open(api.id);
  const started = performance.now();
  await api.upload(torus.toBinaryStl(), { name: 'torus.stl' });
  const importSeconds = (performance.now() - started) / 1000;
  await peer.when(({ version }) => version === 1);
  return { torus, api, peer, importSeconds, times: [] as number[] };
}

/** From sending a command until another client has replayed its patch and checked the hash. */
async function removeVertex(
  { torus, api, peer }: Awaited<ReturnType<typeof openTorus>>,
  step: number,
) {
  const near = torus.node(
    ((step % 20) * torus.around) / 20,
    (Math.floor(step / 20) * torus.across) / 10,
  );
  const baseVersion = peer.state.version;
  const started = performance.now();
  const [arrived] = await Promise.all([
    peer.when(({ version }) => version > baseVersion).then(() => performance.now()),
    api.run({
      commandId: String(step),
      baseVersion,
      type: 'vertex.remove',
      params: { at: [{ near }] },
    }),
  ]);
  return arrived - started;
}

export async function benchLocalEdit() {
  const stopPostgres = await startPostgres();
  const server = await startTestServer();
  const subjects = [];
  try {
    subjects.push(
      await openTorus(server, new Torus(100, 50)),
      await openTorus(server, new Torus(1000, 500)),
    );
    const [small, large] = subjects;
    const afterImport = peakMegabytes(server);
    // The sizes take turns, so that both meet the same noise.
    for (let step = 0; step < WARM_UP + MEASURED; step++) {
      for (const subject of subjects) subject.times.push(await removeVertex(subject, step));
    }
    const [smallMs, largeMs] = subjects.map(({ times }) => median(times.slice(WARM_UP)));

    const { events } = await large.api.events({ after: 1, limit: 1000 });
    let eventBytes = 0;
    for (const event of events) {
      const { patches } = await large.api.replay(event.version, [event.version - 1]);
      eventBytes = Math.max(
        eventBytes,
        Buffer.byteLength(JSON.stringify(event)) + patches[0].bytes.length,
      );
    }
    const first = `the first edit, which builds the indexes, took ${small.times[0].toFixed(0)} and ${large.times[0].toFixed(0)} ms`;
    return [
      {
        name: 'removing a vertex, command to peer, 1,000,000 triangles over 10,000',
        value: largeMs / smallMs,
        limit: 3,
        detail: `medians ${largeMs.toFixed(2)} and ${smallMs.toFixed(2)} ms; ${first}`,
      },
      {
        name: 'bytes of its event, as JSON plus patch',
        value: eventBytes,
        limit: 2000,
        detail: `largest of ${events.length}`,
      },
      {
        name: 'peak server memory in MB, importing 1,000,000 triangles',
        value: afterImport,
        limit: 1000,
        detail: `binary STL in ${large.importSeconds.toFixed(1)} s; ${peakMegabytes(server).toFixed(0)} MB after the edits`,
      },
    ];
  } finally {
    for (const { peer } of subjects) peer.close();
    await server.stop();
    await stopPostgres();
  }
}
