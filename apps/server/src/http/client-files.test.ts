import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import { clientFiles } from './client-files';

it('serves the page at any route, and lets only hashed files be kept', async () => {
  // An installed package may lie below a folder whose name starts with a dot.
  const root = mkdtempSync(join(tmpdir(), '.cohedra-client-'));
  mkdirSync(join(root, 'assets'));
  writeFileSync(join(root, 'index.html'), 'page');
  writeFileSync(join(root, 'assets/main-1a2b.js'), 'script');
  const server = express().use(clientFiles(root)).listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close();
    rmSync(root, { recursive: true });
  });
  await once(server, 'listening');
  const get = async (path: string) => {
    const response = await fetch(
      `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
    );
    return response.ok
      ? [await response.text(), response.headers.get('cache-control')]
      : response.status;
  };

  for (const path of ['/', '/invite', '/models/12'])
    expect(await get(path)).toEqual(['page', 'no-cache']);
  expect(await get('/assets/main-1a2b.js')).toEqual([
    'script',
    'public, max-age=31536000, immutable',
  ]);
  for (const path of ['/assets/main-0000.js', '/missing.png']) expect(await get(path)).toBe(404);
});
