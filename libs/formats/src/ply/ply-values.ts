import { counted } from '@cohedra/geometry';
import { atByte, type Cursor, fault } from '../reading/faults';
import { readScalar, type Scalar, viewOf } from '../reading/scalars';
import type { TextScanner } from '../reading/text-scanner';
import type { PlyElement } from './ply-header';

/** The numbers after a PLY header, in either encoding. */
export interface PlyValues extends Cursor {
  readonly bytesLeft: number;
  /** The least room that one row of the element takes. */
  leastBytes(element: PlyElement): number;
  startRow(): void;
  next(type: Scalar): number;
  /** Like `next`, within a list. */
  nextItem(type: Scalar): number;
  endRow(): void;
  /** Returns a note on anything that is left. */
  finish(): string | undefined;
}

/** A row is a line. Holding files to that keeps a missing number from shifting all the others. */
export class TextValues implements PlyValues {
  constructor(private readonly text: TextScanner) {}

  get place(): string {
    return this.text.place;
  }

  get bytesLeft(): number {
    return this.text.bytes.length - this.text.offset;
  }

  leastBytes({ properties }: PlyElement): number {
    return 2 * properties.length - 1;
  }

  startRow(): void {
    this.text.seekWord();
  }

  next(): number {
    return this.text.number();
  }

  nextItem(): number {
    this.text.seekWord();
    return this.text.number();
  }

  endRow(): void {
    if (!this.text.hasWord()) return;
    throw this.text.fault('file-malformed', 'the line has more values than the header declares');
  }

  finish(): undefined {
    if (!this.text.seekWord()) return;
    throw this.text.fault('file-malformed', 'the file has more lines than the header declares');
  }
}

export class BinaryValues implements PlyValues {
  private readonly view: DataView;
  private rowStart: number;

  constructor(
    private readonly bytes: Uint8Array,
    private offset: number,
    private readonly littleEndian: boolean,
  ) {
    this.view = viewOf(bytes);
    this.rowStart = offset;
  }

  get place(): string {
    return atByte(this.rowStart).place;
  }

  get bytesLeft(): number {
    return this.bytes.length - this.offset;
  }

  leastBytes({ properties }: PlyElement): number {
    return properties.reduce((sum, { type, countType = type }) => sum + countType.size, 0);
  }

  startRow(): void {
    this.rowStart = this.offset;
  }

  next(type: Scalar): number {
    const at = this.offset;
    this.offset += type.size;
    if (this.offset <= this.bytes.length) return readScalar(this.view, at, type, this.littleEndian);
    const problem = 'the file is truncated: it ends before all that its header declares';
    throw fault('file-truncated', atByte(this.bytes.length), problem);
  }

  nextItem(type: Scalar): number {
    return this.next(type);
  }

  endRow(): void {
    // Nothing marks the end of a binary row.
  }

  finish(): string | undefined {
    if (this.bytes.subarray(this.offset).every((byte) => byte <= 0x20)) return undefined;
    return `Ignored ${counted(this.bytesLeft, 'byte')} after all that the header declares.`;
  }
}
