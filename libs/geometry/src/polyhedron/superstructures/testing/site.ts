import { expect } from 'vitest';
import { type IdAllocator } from '../../../core/ids';
import { createdBy } from '../../../model/patch';
import { superstructureInsert } from '../../../operations/superstructure-insert/superstructure-insert';
import { Workbench } from '../../../testing/workbench';
import { collisionsOf } from '../../collisions';
import type { Polyhedron } from '../../polyhedron';
import { solidOf } from '../../solid-of';
import { exactVolume } from '../../volume';
import { HOSTS } from './hosts';

type Span = readonly [number, number];

/** Parameters for an object over a range of x and of y, on a face that slopes along y. */
export function over(kind: string, x: Span, y: Span, ...heights: number[]) {
  const center = [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
  return { kind, center, width: x[1] - x[0], depth: y[1] - y[0], heights };
}

export const CHIMNEY = over('chimney', [1, 2], [1, 2], 7.5);
export const GLASS_ROOF = over('glassRoof', [3, 4], [1, 3], 0.25);
export const TERRACE = over('terrace', [2, 5], [5, 7], 3.5);
export const DORMER = over('dormer', [6, 8], [1, 3], 1, 2);

/** A workbench with one building. */
export class Site extends Workbench {
  static with(host: (ids: IdAllocator) => Polyhedron = HOSTS.gabled) {
    return new Site().addShape(host, 'house');
  }

  get solid() {
    return solidOf(this.polyhedron);
  }

  /** Vertices, edges, faces and inner loops. */
  get counts() {
    const { points, faces } = this.solid;
    const loops = faces.flatMap((face) => face.loops);
    return [points.length, loops.flat().length / 2, faces.length, loops.length - faces.length];
  }

  /** As a fraction. */
  get volume() {
    const { numerator, denominator } = exactVolume(this.solid);
    return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
  }

  /** Returns the new object's id, having checked the whole solid. */
  insert(params: object) {
    const { patch } = this.run(superstructureInsert, params);
    expect(this.facts).toMatchObject({ closed: true, misorientedEdges: 0 });
    expect(collisionsOf(this.solid)).toEqual([]);
    return createdBy(patch, this.version)[0];
  }

  refuse(params: object) {
    return this.refusal(superstructureInsert, params);
  }
}
