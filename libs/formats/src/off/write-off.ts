import { polygonsOf } from '@cohedra/geometry';
import { ByteSink, tripleText } from '../writing/byte-sink';
import {
  colorsOf,
  countOf,
  greyNotes,
  hasRow,
  type Part,
  PLAIN_GREY,
  totalOf,
  type WrittenFile,
} from '../writing/part';

export function writeOff(parts: readonly Part[]): WrittenFile {
  const hasColors = parts.some(({ data }) => colorsOf(data, 'vertex'));
  const body = new ByteSink();
  for (const { data } of parts) {
    const colors = colorsOf(data, 'vertex');
    for (let vertex = 0; vertex < countOf(data, 'vertex'); vertex++) {
      body.text(
        `${tripleText(data.positions, vertex)}${hasColors ? colorText(colors, vertex) : ''}\n`,
      );
    }
  }
  let first = 0;
  let faceCount = 0;
  const addFace = (loop: readonly number[], color = ''): void => {
    body.text(`${loop.length} ${loop.map((vertex) => first + vertex).join(' ')}${color}\n`);
    faceCount++;
  };
  for (const { data } of parts) {
    const colors = colorsOf(data, 'face');
    for (const { loop, firstTriangle } of polygonsOf(data)) {
      addFace(loop, hasRow(colors, firstTriangle) ? colorText(colors, firstTriangle) : '');
    }
    const { lines = [] } = data;
    for (let i = 0; i < lines.length; i += 2) addFace([lines[i], lines[i + 1]]);
    first += countOf(data, 'vertex');
  }

  const sink = new ByteSink();
  sink.text(`${hasColors ? 'COFF' : 'OFF'}\n${first} ${faceCount} 0\n`);
  sink.bytes(body.finish());
  const lineNotes =
    totalOf(parts, 'line') > 0 ? ['Lines were written as faces with two corners.'] : [];
  return { bytes: sink.finish(), notes: [...greyNotes(parts, 'vertex'), ...lineNotes] };
}

/** With decimal points, since OFF takes whole numbers to run to 255. The last is the opacity. */
function colorText(colors: Float64Array | undefined, row: number): string {
  const channels = [0, 1, 2].map((k) => (hasRow(colors, row) ? colors[3 * row + k] : PLAIN_GREY));
  return ` ${channels.map((value) => (Number.isInteger(value) ? `${value}.0` : value)).join(' ')} 1.0`;
}
