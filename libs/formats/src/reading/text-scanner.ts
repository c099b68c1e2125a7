import type { Refusal } from '@cohedra/geometry';
import { type Cursor, fault, type FaultCode, quoted } from './faults';
import { byteCharacters, decodeBytes } from './text';

const [TAB, LF, CR, SPACE, HASH, PLUS, MINUS, POINT, SLASH, ZERO, BACKSLASH] = Array.from(
  '\t\n\r #+-./0\\',
  (sign) => sign.charCodeAt(0),
);
const LOWER_CASE = 0x20;
const LOWER_E = 0x65;
const LONGEST_WORD = 1000;
const LONGEST_LINE = 65_536;

/** Every power of ten that a float64 holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(nan|inf|1\.#)/i;

/**
 * Reads words and numbers straight from the bytes of a text file. Lines end in LF, CRLF or CR, a
 * backslash at the end continues one, and `#` starts a comment.
 */
export class TextScanner implements Cursor {
  offset = 0;
  line = 1;

  constructor(readonly bytes: Uint8Array) {}

  get place(): string {
    return `line ${this.line}`;
  }

  get atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  /** Whether the last thing in the file could be part of a number, with no line break after it. */
  get endsInNumber(): boolean {
    const last = this.bytes[this.bytes.length - 1];
    return last >= POINT && last <= ZERO + 9;
  }

  /** Moves to the next word of this line, if there is one. */
  hasWord(): boolean {
    const { bytes } = this;
    while (this.offset < bytes.length) {
      const byte = bytes[this.offset];
      if (byte > SPACE && byte < BACKSLASH) return byte !== HASH;
      if (byte === LF || byte === CR) return false;
      if (byte === SPACE || (byte >= TAB && byte < CR)) this.offset++;
      else if (byte === BACKSLASH && this.endsLine(this.offset + 1)) this.nextLine();
      else return true;
    }
    return false;
  }

  /** Moves to the next word of this line or a later one, if there is one. */
  seekWord(): boolean {
    while (!this.hasWord()) {
      if (this.atEnd) return false;
      this.nextLine();
    }
    return true;
  }

  nextLine(): void {
    const { bytes } = this;
    const end = this.lineEnd();
    if (end < bytes.length) this.line++;
    const isPair = end + 1 < bytes.length && bytes[end] === CR && bytes[end + 1] === LF;
    this.offset = Math.min(end + (isPair ? 2 : 1), bytes.length);
  }

  /** Passes the word at the cursor if it is `keyword`, which is given in lower case. */
  accept(keyword: string): boolean {
    const { bytes, offset } = this;
    if (offset + keyword.length > bytes.length) return false;
    for (let i = 0; i < keyword.length; i++) {
      const byte = bytes[offset + i];
      const lower = byte >= 0x41 && byte <= 0x5a ? byte | LOWER_CASE : byte;
      if (lower !== keyword.charCodeAt(i)) return false;
    }
    if (!this.endsWord(offset + keyword.length)) return false;
    this.offset += keyword.length;
    return true;
  }

  /** The next word of this line, or the empty string. */
  word(): string {
    if (!this.hasWord()) return '';
    const start = this.offset;
    this.skipWord();
    return decodeBytes(this.bytes.subarray(start, Math.min(this.offset, start + LONGEST_WORD)));
  }

  skipWord(): void {
    const { bytes } = this;
    let at = this.offset + 1;
    while (at < bytes.length && bytes[at] > SPACE && !this.continues(at)) at++;
    this.offset = Math.min(at, bytes.length);
  }

  /** The rest of this line as it stands, `#` included. */
  rest(): string {
    const start = this.offset;
    this.offset = this.lineEnd();
    const end = Math.min(this.offset, start + LONGEST_LINE);
    return decodeBytes(this.bytes.subarray(start, end)).trim();
  }

  /** The next number of this line, exactly rounded. It may be NaN or infinite, if so written. */
  number(): number {
    if (!this.hasWord()) throw this.missing('a number');
    const { bytes } = this;
    const end = bytes.length;
    let at = this.offset;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    const first = at;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    if (at - first === (point < 0 ? 0 : 1)) return this.unusualNumber();
    let power = point < 0 ? 0 : point + 1 - at;
    if (at + 1 < end && (bytes[at] | LOWER_CASE) === LOWER_E) {
      const direction = bytes[++at] === MINUS ? -1 : 1;
      if (direction < 0 || bytes[at] === PLUS) at++;
      const start = at;
      let exponent = 0;
      for (; at < end && isDigit(bytes[at]); at++) exponent = 10 * exponent + bytes[at] - ZERO;
      if (at === start) return this.unusualNumber();
      power += direction * exponent;
    }
    if (!this.endsWord(at) || at - first > LONGEST_WORD) return this.unusualNumber();
    const start = this.offset;
    this.offset = at;
    // With both operands exact, one multiplication or division rounds correctly.
    if (digits <= Number.MAX_SAFE_INTEGER && power >= -22 && power <= 22) {
      return sign * (power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power]);
    }
    return Number(byteCharacters(bytes.subarray(start, at)));
  }

  /** The next number of this line, which must be whole and not negative. */
  count(what: string): number {
    const start = this.offset;
    if (!this.hasWord()) throw this.missing(what);
    const value = this.number();
    if (Number.isInteger(value) && value >= 0) return value;
    this.offset = start;
    throw this.unexpected(what);
  }

  /** The integer that starts the word at the cursor, as the 7 of "7/2/5". */
  leadingInteger(what: string): number {
    const { bytes } = this;
    let at = this.offset;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    const first = at;
    let value = 0;
    for (; at < bytes.length && isDigit(bytes[at]); at++) value = 10 * value + bytes[at] - ZERO;
    if (at === first) throw this.unexpected(what);
    if (at < bytes.length && bytes[at] === SLASH) {
      while (at < bytes.length && bytes[at] >= MINUS && bytes[at] <= ZERO + 9) at++;
    }
    if (!this.endsWord(at)) throw this.unexpected(what);
    this.offset = at;
    return sign * value;
  }

  fault(code: FaultCode, problem: string, hint?: string): Refusal {
    return fault(code, this, problem, hint);
  }

  /** The refusal for a line or a file that stops too soon. */
  missing(what: string): Refusal {
    const here = { place: this.place };
    return this.seekWord()
      ? fault('file-malformed', here, `the line ends where ${what} should be`)
      : fault('file-truncated', here, `the file is truncated: it ends where ${what} should be`);
  }

  /** The refusal for the word at the cursor. */
  unexpected(what: string): Refusal {
    if (!this.hasWord()) return this.missing(what);
    const word = this.word();
    if (/^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(word)) {
      const hint = 'Write numbers with a decimal point, and separate them with spaces.';
      return this.fault('file-malformed', `the number ${quoted(word)} has a comma`, hint);
    }
    return this.atEnd
      ? this.fault('file-truncated', `the file is truncated in ${what}, at ${quoted(word)}`)
      : this.fault('file-malformed', `expected ${what} but found ${quoted(word)}`);
  }

  private unusualNumber(): number {
    const start = this.offset;
    const word = this.word();
    if (NOT_FINITE.test(word)) return /inf/i.test(word) ? Infinity : NaN;
    // Fortran writes the exponent of a double with a D.
    const isDecimal = word.length < LONGEST_WORD && DECIMAL.test(word);
    if (isDecimal) return Number(word.replace(/d/i, 'e'));
    this.offset = start;
    throw this.unexpected('a number');
  }

  private lineEnd(): number {
    const { bytes } = this;
    let at = this.offset;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  private endsWord(at: number): boolean {
    if (at >= this.bytes.length) return true;
    const byte = this.bytes[at];
    if (byte === SPACE || (byte >= TAB && byte <= CR)) return true;
    // "1.#INF" is a word of Microsoft's C library, not a number and a comment.
    return byte === HASH ? this.bytes[at - 1] !== POINT : this.continues(at);
  }

  private continues(at: number): boolean {
    return this.bytes[at] === BACKSLASH && this.endsLine(at + 1);
  }

  private endsLine(from: number): boolean {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
    return at === bytes.length || bytes[at] === LF || bytes[at] === CR;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
