export { IMPORT_EXTENSIONS, readModelFile, type ReadOptions } from './read-model-file';
export { EXPORT_FORMATS, type ExportFormat, writeModelFile } from './write-model-file';
export type { WrittenFile } from './writing/part';
export { decodeText } from './reading/text';
