/** A way in which binary files store a number. */
export interface Scalar {
  readonly kind: 'int' | 'uint' | 'float';
  /** In bytes. */
  readonly size: number;
}

export const INT8: Scalar = { kind: 'int', size: 1 };
export const INT16: Scalar = { kind: 'int', size: 2 };
export const INT32: Scalar = { kind: 'int', size: 4 };
export const INT64: Scalar = { kind: 'int', size: 8 };
export const UINT8: Scalar = { kind: 'uint', size: 1 };
export const UINT16: Scalar = { kind: 'uint', size: 2 };
export const UINT32: Scalar = { kind: 'uint', size: 4 };
export const UINT64: Scalar = { kind: 'uint', size: 8 };
export const FLOAT32: Scalar = { kind: 'float', size: 4 };
export const FLOAT64: Scalar = { kind: 'float', size: 8 };

export function readScalar(view: DataView, at: number, type: Scalar, little: boolean): number {
  switch (type) {
    case FLOAT32:
      return view.getFloat32(at, little);
    case INT32:
      return view.getInt32(at, little);
    case UINT32:
      return view.getUint32(at, little);
    case UINT8:
      return view.getUint8(at);
    case FLOAT64:
      return view.getFloat64(at, little);
    case UINT16:
      return view.getUint16(at, little);
    case INT16:
      return view.getInt16(at, little);
    case INT8:
      return view.getInt8(at);
    default:
      return Number(type === INT64 ? view.getBigInt64(at, little) : view.getBigUint64(at, little));
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
