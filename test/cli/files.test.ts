import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cohedra, scratchFolder } from '../support/command';
import { corpusPath, describeCorpus } from '../support/corpus';

const folder = scratchFolder();
const path = (name: string) => join(folder, name);
let files = 0;

function opsFile(steps: unknown, encode = (text: string) => Buffer.from(text)) {
  const file = path(`ops-${++files}.json`);
  writeFileSync(file, encode(JSON.stringify(steps, null, 1)));
  return file;
}

async function bodiesOf(file: string) {
  const { status, stdout, stderr } = await cohedra(['info', file, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout).bodies;
}

async function succeed(...args: string[]) {
  const { status, stdout, stderr } = await cohedra(args);
  expect(status, stderr).toBe(0);
  return stdout;
}

const block = { type: 'body.box', params: { name: 'block', size: [2, 3, 4], divisions: 6 } };

describe('cohedra run and info', () => {
  it('make, simplify and describe a body', async () => {
    await succeed('run', '--ops', opsFile([block]), '-o', path('block.OBJ'));
    const simplify = opsFile([{ type: 'vertex.remove', params: { tolerance: 1e-6 } }]);
    await succeed('run', path('block.OBJ'), '--ops', simplify, '-o', path('simple.obj'));
    expect(await bodiesOf(path('simple.obj'))).toMatchObject([
      {
        name: 'block',
        kind: 'mesh',
        vertices: 8,
        faces: 12,
        tetrahedra: 0,
        closed: true,
        area: 52,
        volume: 24,
        groups: [],
      },
    ]);
    expect(await succeed('info', path('simple.obj'))).toContain(
      '8 vertices, 12 faces, closed, area 52, volume 24',
    );
  });

  it('add a dormer to a house from an OBJ file', async () => {
    await succeed(
      'run',
      '--ops',
      opsFile([{ type: 'body.house', params: { roof: 'gabled', slope: 1 } }]),
      '-o',
      path('house.obj'),
    );
    const dormer = { kind: 'dormer', center: [7, 2], width: 2, depth: 2, heights: [1, 2] };
    await succeed(
      'run',
      path('house.obj'),
      '--ops',
      opsFile([{ type: 'superstructure.insert', params: dormer }]),
      '-o',
      path('dormer.obj'),
    );
    const [house] = await bodiesOf(path('dormer.obj'));
    expect(house).toMatchObject({ closed: true, vertices: 18 });
    expect(house.volume).toBeCloseTo(400 + 7 / 3, 10);
  });

  it('read an operations file as Windows saves it, and write a variant of a format', async () => {
    const ops = opsFile([block], (text) =>
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    await succeed('run', '--ops', ops, '--format', 'stl-text', '-o', path('text.stl'));
    expect(readFileSync(path('text.stl'), 'utf8')).toMatch(/^solid block/);
  });

  it('say so when they have to guess the encoding of an operations file', async () => {
    const ops = opsFile([{ type: 'body.box', params: { name: 'Würfel' } }], (text) =>
      Buffer.from(text, 'latin1'),
    );
    expect(await cohedra(['run', '--ops', ops, '-o', path('latin.obj')])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('"Würfel"'),
      stderr: expect.stringContaining('Windows-1252'),
    });
  });

  it('exit with 1 on a refusal, name the step, and write nothing', async () => {
    const ops = opsFile([block, { type: 'vertex.remove', params: { at: [{ group: 'lid' }] } }]);
    const { status, stderr } = await cohedra(['run', '--ops', ops, '-o', path('refused.obj')]);
    expect([status, existsSync(path('refused.obj'))]).toEqual([1, false]);
    expect(stderr).toContain('Operation 2: "block" has no group "lid". [group-not-found]');
  });

  it('exit with 1 on a file that cannot be read, and name the cause', async () => {
    writeFileSync(path('bad.obj'), 'v 0 0 0\nv 1 0 0\nf 1 2 9\n');
    expect(await cohedra(['info', path('bad.obj')])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/line 3/i),
    });
    expect(await cohedra(['info', path('absent.obj')])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no such file'),
    });
  });

  it.each([
    [[]],
    [['polish']],
    [['info']],
    [['run', 'a.obj']],
    [['run', 'a.obj', '-o', 'b.doc']],
    [['run', '--fast']],
  ])('exit with 2 on the usage %j', async (args) => {
    expect(await cohedra(args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('Usage:'),
    });
  });
});

describeCorpus('cohedra run on real files', () => {
  it('joins several inputs, one of them with a companion file', async () => {
    await succeed(
      'run',
      corpusPath('surfaces/fandisk.obj'),
      corpusPath('formats/gltf/Box.gltf'),
      '-o',
      path('both.glb'),
    );
    const [fandisk, box] = await bodiesOf(path('both.glb'));
    expect(fandisk).toMatchObject({ name: 'fandisk', faces: 12_946, closed: true });
    expect(fandisk.volume).toBeCloseTo(20.2434, 3);
    expect(box.volume).toBeCloseTo(1, 6);
  });
});
