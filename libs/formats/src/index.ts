export type { CompanionReader } from './gltf/buffers';
export { packGltf } from './gltf/pack-gltf';
export { readModelFile, type ReadOptions } from './read-model-file';
export { IMPORT_EXTENSIONS } from './reading/sniff';
export { decodeText, isUnicode } from './reading/text';
export { EXPORT_FORMATS, type ExportFormat, writeModelFile } from './write-model-file';
export type { WrittenFile } from './writing/part';
