import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { canonicalJson } from '../core/json';
import type { Body, Model, Shape } from './model';

const bodyHashes = new WeakMap<Body, string>();

/** 64 hexadecimal digits that depend on ids, names and coordinates alone (R6). They are stored. */
export function hashModel(model: Model): string {
  return hashJson([...model.bodies.values()].map(hashBody));
}

export function hashBody(body: Body): string {
  let hash = bodyHashes.get(body);
  if (!hash) {
    hash = hashJson([body.id, body.name, body.properties, contentOf(body.shape)]);
    bodyHashes.set(body, hash);
  }
  return hash;
}

/** All of a shape that its hash covers. */
export function contentOf(shape: Shape): unknown[] {
  const parts =
    shape.kind === 'polyhedron'
      ? [[...shape.vertices], [...shape.faces], [...shape.superstructures]]
      : [...shape.tables].map(([key, table]) => [key, table.size, [...table.digest()]]);
  return [shape.kind, [...shape.groups], parts];
}

export function hashJson(value: unknown): string {
  return bytesToHex(sha256(utf8ToBytes(canonicalJson(value))));
}
