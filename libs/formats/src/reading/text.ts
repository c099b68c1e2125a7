import { LONGEST_NAME } from '@cohedra/geometry';

const END_OF_FILE_MARK = 0x1a;
const BLOCK_BYTES = 1 << 20;

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** What the bytes 0x80 to 0x9F mean in Windows-1252. Some Node versions decode them as Latin-1. */
const WINDOWS_SIGNS = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** Text in any encoding that editors save, as bytes in which ASCII stands for itself. */
export function asciiCompatible(bytes: Uint8Array): Uint8Array {
  const encoding = wideEncodingOf(bytes);
  if (encoding) return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
  return startsWith(bytes, '\xEF\xBB\xBF') ? bytes.subarray(3) : bytes;
}

/** Like `asciiCompatible`, and without the padding that some programs leave at the end. */
export function plainText(bytes: Uint8Array): Uint8Array {
  const text = asciiCompatible(bytes);
  let end = text.length;
  while (end > 0 && (text[end - 1] === 0 || text[end - 1] === END_OF_FILE_MARK)) end--;
  return text.subarray(0, end);
}

function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xFF\xFE')) return 'utf-16le';
  if (startsWith(bytes, '\xFE\xFF')) return 'utf-16be';
  const head = bytes.subarray(0, 8);
  if (head.length < 8) return undefined;
  if (head.every((byte, i) => (byte === 0) === (i % 2 === 1))) return 'utf-16le';
  if (head.every((byte, i) => (byte === 0) === (i % 2 === 0))) return 'utf-16be';
  return undefined;
}

/** UTF-8, or Windows-1252 (which includes Latin-1) where the bytes are not valid UTF-8. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS[sign.charCodeAt(0) - 0x80]);
  }
}

/** Whether a text file is UTF-8 or UTF-16, so that `decodeBytes` need not guess. */
export function isUnicode(bytes: Uint8Array): boolean {
  if (wideEncodingOf(bytes)) return true;
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
      decoder.decode(bytes.subarray(at, at + BLOCK_BYTES), { stream: true });
    }
    return true;
  } catch {
    return false;
  }
}

/** @param mark one character for each byte. */
export function startsWith(bytes: Uint8Array, mark: string): boolean {
  for (let i = 0; i < mark.length; i++) if (bytes[i] !== mark.charCodeAt(i)) return false;
  return true;
}

/** A name that fits `displayName` and stays on one line, or the empty string. */
export function cleanName(text: string): string {
  return text
    .normalize()
    .replace(/[\p{Cc}\u00a0\u2028\u2029]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_NAME)
    .replace(/\p{Cs}/gu, '')
    .trim();
}

/** A whole text file, whatever its encoding and byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return decodeBytes(plainText(bytes));
}

/** One character for each of a few bytes. */
export function byteCharacters(bytes: Uint8Array): string {
  return Reflect.apply(String.fromCharCode, null, bytes) as string;
}
