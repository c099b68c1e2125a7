import { counted, Refusal } from '@cohedra/geometry';
import { LIMITS } from '@cohedra/protocol';

export interface Upload {
  readonly title: string;
  read(): Promise<{ name: string; bytes: Blob | Uint8Array }>;
}

export const ARCHIVE_EXTENSION = 'cohedra';

const GLTF = /\.gltf$/i;
const COMPANION = /\.(bin|mtl|png|jpe?g|webp|ktx2)$/i;
const MEGABYTE = 1024 * 1024;

/** Buffers, materials and textures that come with a model are not models themselves. */
export function uploadsOf(files: readonly File[]): Upload[] {
  const models = files.filter(({ name }) => !COMPANION.test(name));
  return (models.length > 0 ? models : files).map((file) => ({
    title: file.name,
    read: async () => {
      if (isArchive(file)) {
        throw new Refusal('is-archive', 'An archive is a whole model with its history.', {
          hint: 'Drop it on the model list instead.',
        });
      }
      checkSize(file);
      return GLTF.test(file.name) ? packed(file, files) : { name: file.name, bytes: file };
    },
  }));
}

/** Opens the browser's file dialog. `onChosen` is not called if the user backs out. */
export async function chooseFiles(
  onChosen: (files: File[]) => void,
  moreExtensions: readonly string[] = [],
): Promise<void> {
  const { IMPORT_EXTENSIONS } = await import('@cohedra/formats');
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = true;
  input.accept = [...IMPORT_EXTENSIONS, 'bin', ...moreExtensions]
    .map((extension) => `.${extension}`)
    .join(',');
  input.addEventListener('change', () => {
    if (input.files?.length) onChosen([...input.files]);
  });
  input.click();
}

export function isArchive({ name }: File): boolean {
  return name.toLowerCase().endsWith(`.${ARCHIVE_EXTENSION}`);
}

export function withoutExtension(fileName: string): string {
  return fileName.replace(/(?<=.)\.[^.]*$/, '');
}

async function packed(file: File, files: readonly File[]): ReturnType<Upload['read']> {
  const { packGltf } = await import('@cohedra/formats');
  const bytesOf = async (blob: File): Promise<Uint8Array> =>
    new Uint8Array(await blob.arrayBuffer());
  const bytes = await packGltf(file.name, await bytesOf(file), (path) => {
    const companion = files.find(({ name }) => name === path.split('/').at(-1));
    if (!companion) throw new Error(`${path} was not among the files`);
    checkSize(companion);
    return bytesOf(companion);
  });
  return { name: `${withoutExtension(file.name)}.glb`, bytes };
}

function checkSize({ name, size }: File): void {
  if (size <= LIMITS.fileBytes) return;
  const [has, limit] = [size, LIMITS.fileBytes].map((bytes) =>
    counted(Math.ceil(bytes / MEGABYTE), 'megabyte'),
  );
  throw new Refusal('file-too-large', `${name} has ${has}, and the limit is ${limit}.`);
}
