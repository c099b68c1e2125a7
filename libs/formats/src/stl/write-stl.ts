import type { MeshData } from '@cohedra/geometry';
import { viewOf } from '../reading/scalars';
import { ByteSink, tripleText } from '../writing/byte-sink';
import { precisionNotes } from '../writing/losses';
import { countOf, type Part, totalOf, type WrittenFile } from '../writing/part';
import { HEADER_BYTES, TITLE_BYTES, TRIANGLE_BYTES } from './stl-layout';

export function writeBinaryStl(parts: readonly Part[]): WrittenFile {
  const count = totalOf(parts, 'face');
  const bytes = new Uint8Array(HEADER_BYTES + TRIANGLE_BYTES * count);
  const view = viewOf(bytes);
  bytes.set(new TextEncoder().encode('Binary STL written by Cohedra'.padEnd(TITLE_BYTES)));
  view.setUint32(TITLE_BYTES, count, true);
  const normal = new Float64Array(3);
  let offset = HEADER_BYTES;
  let shift = 0;
  for (const { data } of parts) {
    for (let face = 0; face < countOf(data, 'face'); face++, offset += TRIANGLE_BYTES) {
      findNormal(data, face, normal);
      for (let axis = 0; axis < 3; axis++) {
        view.setFloat32(offset + 4 * axis, normal[axis], true);
        for (let corner = 0; corner < 3; corner++) {
          const value = data.positions[3 * data.triangles[3 * face + corner] + axis];
          view.setFloat32(offset + 12 * (corner + 1) + 4 * axis, value, true);
          shift = Math.max(shift, Math.abs(Math.fround(value) - value));
        }
      }
    }
  }
  const advice = 'Text STL, OBJ, PLY and OFF keep every digit.';
  return { bytes, notes: precisionNotes('Binary STL', shift, advice) };
}

export function writeTextStl(parts: readonly Part[]): WrittenFile {
  const sink = new ByteSink();
  const normal = new Float64Array(3);
  for (const { name, data } of parts) {
    sink.text(`solid ${name}\n`);
    for (let face = 0; face < countOf(data, 'face'); face++) {
      findNormal(data, face, normal);
      sink.text(`  facet normal ${tripleText(normal, 0)}\n    outer loop\n`);
      for (let i = 3 * face; i < 3 * face + 3; i++) {
        sink.text(`      vertex ${tripleText(data.positions, data.triangles[i])}\n`);
      }
      sink.text('    endloop\n  endfacet\n');
    }
    sink.text(`endsolid ${name}\n`);
  }
  if (parts.length === 0) sink.text('solid\nendsolid\n');
  return { bytes: sink.finish(), notes: [] };
}

/** Of unit length, or zero for a triangle without area. */
function findNormal(
  { positions: xyz, triangles }: MeshData,
  face: number,
  normal: Float64Array,
): void {
  const a = 3 * triangles[3 * face];
  const b = 3 * triangles[3 * face + 1];
  const c = 3 * triangles[3 * face + 2];
  for (let axis = 0; axis < 3; axis++) {
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    normal[axis] =
      (xyz[b + u] - xyz[a + u]) * (xyz[c + v] - xyz[a + v]) -
      (xyz[b + v] - xyz[a + v]) * (xyz[c + u] - xyz[a + u]);
  }
  const size =
    Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]) || 1;
  for (let axis = 0; axis < 3; axis++) normal[axis] /= size;
}
