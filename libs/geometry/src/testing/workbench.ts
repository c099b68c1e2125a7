import { expect } from 'vitest';
import { Refusal } from '../core/refusal';
import { type MeshData, meshFromData } from '../mesh/mesh-data';
import { factsOf } from '../model/body-facts';
import { hashModel } from '../model/hash';
import { EMPTY_MODEL, type Model, type Shape } from '../model/model';
import { applyPatch } from '../model/patch';
import { decodePatch, encodePatch } from '../model/patch-codec';
import { newBodies } from '../operation/bodies';
import { type Operation } from '../operation/operation';
import { runOperation, type RunOptions } from '../operation/run-operation';
import { bodyBox } from '../operations/body-box/body-box';
import type { IdAllocator } from '../core/ids';
import type { Mesh } from '../mesh/mesh';
import type { Polyhedron } from '../polyhedron/polyhedron';
import { z } from 'zod';

/** Runs operations one after another as the server does, through the stored form of each patch. */
export class Workbench {
  model: Model = EMPTY_MODEL;
  version = 0;

  /** The newest body. */
  get body() {
    return [...this.model.bodies.values()][this.model.bodies.size - 1];
  }

  get mesh() {
    expect(this.body.shape.kind).not.toBe('polyhedron');
    return this.body.shape as Mesh;
  }

  get polyhedron() {
    expect(this.body.shape.kind).toBe('polyhedron');
    return this.body.shape as Polyhedron;
  }

  get facts() {
    return factsOf(this.body);
  }

  get hash() {
    return hashModel(this.model);
  }

  run(operation: Operation, params: unknown = {}, options?: RunOptions) {
    const result = runOperation(this.model, operation, params, options);
    const bytes = encodePatch(result.patch);
    this.model = applyPatch(this.model, decodePatch(bytes), ++this.version);
    return { ...result, bytes };
  }

  /** The refusal that the operation must give. */
  refusal(operation: Operation, params: unknown = {}): Refusal {
    try {
      runOperation(this.model, operation, params);
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
    throw new Error(`${operation.type} was not refused`);
  }

  addShape(build: (ids: IdAllocator) => Shape, name = 'body') {
    this.run({
      ...bodyBox,
      params: z.object({}),
      run: (context) => ({
        bodies: newBodies(context, [{ name, shape: build(context.ids) }]),
        report: { summary: 'Added a test body.' },
      }),
    });
    return this;
  }

  addMesh(data: MeshData, name?: string) {
    return this.addShape((ids) => meshFromData(data, ids), name);
  }
}
