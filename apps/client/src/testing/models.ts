import {
  applyPatch,
  EMPTY_MODEL,
  findOperation,
  type Mesh,
  type MeshData,
  type Model,
  runOperation,
} from '@cohedra/geometry';

/** A model that is built by operations, one version each. */
export class History {
  model: Model = EMPTY_MODEL;
  version = 0;

  /** The newest body. */
  get body() {
    return [...this.model.bodies.values()].at(-1)!;
  }

  get mesh() {
    return this.body.shape as Mesh;
  }

  run(type: string, params: object = {}, options = {}) {
    const { patch } = runOperation(this.model, findOperation(type), params, options);
    this.model = applyPatch(this.model, patch, ++this.version);
    return this;
  }

  import(data: MeshData, kind = 'mesh') {
    const file = { bodies: [{ name: 'part', kind, data }], notes: [] };
    return this.run('file.import', { name: 'part.obj' }, { file });
  }
}

export function block(divisions: number, corner = [0, 0, 0]) {
  return new History().run('body.box', { size: [10, 10, 10], corner, divisions });
}
