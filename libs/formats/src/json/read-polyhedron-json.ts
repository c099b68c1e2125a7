import { fault } from '../reading/faults';
import { Soup } from '../reading/soup';
import { cleanName } from '../reading/text';
import { atPath } from './parse-json';

interface PolyhedronJson {
  readonly name?: unknown;
  readonly vertices: readonly unknown[];
  readonly faces: readonly unknown[];
}

export function isPolyhedronJson(json: unknown): json is PolyhedronJson {
  const { vertices, faces } = Object(json) as Partial<Record<string, unknown>>;
  return Array.isArray(vertices) && Array.isArray(faces);
}

/** `{name, vertices: [[x, y, z], …], faces: [[0, 1, 2], …]}`. Any list of edges repeats the faces. */
export function readPolyhedronJson({ name, vertices, faces }: PolyhedronJson): Soup {
  const soup = new Soup(atPath('vertices'));
  if (typeof name === 'string') soup.startObject(cleanName(name));
  vertices.forEach((vertex, index) => {
    soup.cursor = atPath('vertices', index);
    if (!isNumbers(vertex) || vertex.length !== 3) {
      throw fault('file-malformed', soup.cursor, 'a vertex must be a list of three numbers');
    }
    soup.addVertex(vertex[0], vertex[1], vertex[2]);
  });
  faces.forEach((face, index) => {
    soup.cursor = atPath('faces', index);
    if (!isNumbers(face)) {
      throw fault('file-malformed', soup.cursor, 'a face must be a list of vertex indices');
    }
    for (const corner of face) soup.corners.push(soup.checkIndex(corner, soup.vertexCount));
    soup.endFace();
  });
  return soup;
}

function isNumbers(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'number');
}
