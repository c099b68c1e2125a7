import { parseJson } from '../json/parse-json';
import { namingFile } from '../reading/faults';
import { sniffFormat } from '../reading/sniff';
import { type CompanionReader, loadBuffers } from './buffers';
import { BufferBuilder, packGlb, unpackGlb } from './glb';
import { checkGltf } from './gltf-schema';

/**
 * One GLB file with the geometry of a .gltf file and its companions, so that it can be uploaded
 * alone. It is made for `readModelFile`: pictures, which that leaves out, are not gathered.
 */
export function packGltf(
  name: string,
  bytes: Uint8Array,
  readCompanion: CompanionReader,
): Promise<Uint8Array<ArrayBuffer>> {
  return namingFile(name, async () => {
    const isGlb = sniffFormat('gltf', bytes) === 'glb';
    const { json, binary } = isGlb
      ? unpackGlb(bytes)
      : { json: parseJson(bytes), binary: undefined };
    const document = checkGltf(json);
    const builder = new BufferBuilder();
    const places = new Map<number, { offset: number; length: number }>();
    for (const [index, buffer] of await loadBuffers(document, binary, readCompanion)) {
      places.set(index, { offset: builder.add(buffer), length: buffer.length });
    }
    const bufferViews = document.bufferViews.map((view) => {
      const { offset = 0, length = 0 } = places.get(view.buffer) ?? {};
      // A view that overran its own buffer must not come to read the next.
      const byteLength = Math.max(Math.min(view.byteLength, length - view.byteOffset), 0);
      return { ...view, buffer: 0, byteOffset: offset + view.byteOffset, byteLength };
    });
    const whole = builder.finish();
    const buffers = [{ byteLength: whole.length }];
    return packGlb({ ...(json as object), buffers, bufferViews }, whole);
  });
}
