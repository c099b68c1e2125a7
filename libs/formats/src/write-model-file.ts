import { type Body, Refusal, shapeToData } from '@cohedra/geometry';
import { writeObj } from './obj/write-obj';
import { cleanName } from './reading/text';
import type { WrittenFile } from './writing/part';

export interface ExportFormat {
  readonly id: string;
  readonly title: string;
  /** Without the dot. */
  readonly extension: string;
  readonly mediaType: string;
}

export const EXPORT_FORMATS: readonly ExportFormat[] = [
  { id: 'obj', title: 'Wavefront OBJ', extension: 'obj', mediaType: 'model/obj' },
];

export function writeModelFile(formatId: string, bodies: readonly Body[]): Promise<WrittenFile> {
  if (formatId !== 'obj') throw new Refusal('unknown-format', `There is no format "${formatId}".`);
  const parts = bodies.map(({ name, properties, shape }) => ({
    name: cleanName(name),
    properties,
    data: shapeToData(shape),
  }));
  return Promise.resolve(writeObj(parts));
}
