/** CIF's lexical rules: only digits, capitals, "-", "(", ")" and ";" mean anything, and comments nest. */

/** A fault in one command. The reader goes on at the next, so that one run lists them all. */
export class CifFault extends Error {}

const [OPEN, CLOSE, MINUS, ZERO, NINE, SEMICOLON] = Array.from("()-09;", (sign) => sign.charCodeAt(0));
const [CAPITAL_A, CAPITAL_Z, SMALL_A, SMALL_Z] = Array.from("AZaz", (letter) => letter.charCodeAt(0));
const MOST_DIGITS = 15;
const LONGEST_WHOLE = 1 << 17;
const QUOTED = /[^\s;"']*\s+(?:"(?:[^"\\\n]|\\.){0,65536}"|'(?:[^'\\\n]|\\.){0,65536}')(?=[\s;])/y;

export class Scanner {
  /** Where the current command starts. */
  start = 0;
  readonly #text: string;
  /** A file typed wholly in small letters would otherwise be all blanks. */
  readonly #foldsCase: boolean;
  #at = 0;
  #line = 1;
  #counted = 0;

  constructor(text: string) {
    this.#text = text;
    this.#foldsCase =
      /(^|;)\s{0,80}e(nd)?[\s;]*$/.test(text.slice(-200)) && !/(^|;)\s{0,80}[BCDLPW]\s?[\dS ]/.test(text);
  }

  /** Of the current command. */
  get line(): number {
    const text = this.#text;
    for (const end = Math.min(this.start, text.length - 1); this.#counted < end; this.#counted++) {
      if (text[this.#counted] === "\n") this.#line++;
    }
    return this.#line;
  }

  #skipComment(): void {
    const text = this.#text;
    const start = this.#at;
    for (let depth = 0; this.#at < text.length; ) {
      const code = text.charCodeAt(this.#at++);
      if (code === OPEN) depth++;
      else if (code === CLOSE && --depth === 0) return;
    }
    this.start = start;
    throw new CifFault("a comment is never closed");
  }

  /** The code of the next character that means something, or NaN at the end. Before a number, letters do not. */
  #peek(skipsLetters: boolean): number {
    for (;;) {
      let code = this.#text.charCodeAt(this.#at);
      if (this.#foldsCase && code >= SMALL_A && code <= SMALL_Z) code += CAPITAL_A - SMALL_A;
      if ((code >= ZERO && code <= NINE) || code === SEMICOLON || code === MINUS || Number.isNaN(code)) return code;
      if (code === CLOSE || (code >= CAPITAL_A && code <= CAPITAL_Z && !skipsLetters)) return code;
      if (code === OPEN) this.#skipComment();
      else this.#at++;
    }
  }

  /** The next capital, digit or sign; nothing at the end of the text. */
  letter(): string {
    const code = this.#peek(false);
    if (Number.isNaN(code)) return "";
    this.#at++;
    return String.fromCharCode(code);
  }

  command(): string {
    const letter = this.letter();
    this.start = this.#at - letter.length;
    return letter;
  }

  /** Steps past the semicolon, if that is next. */
  ends(skipsLetters = true): boolean {
    const code = this.#peek(skipsLetters);
    if (Number.isNaN(code)) throw new CifFault("truncated: the file ends inside a command");
    if (code === SEMICOLON) this.#at++;
    return code === SEMICOLON;
  }

  end(): void {
    if (!this.ends()) throw new CifFault(`expected ";" but found "${this.#text[this.#at]}"`);
  }

  integer(): number {
    const text = this.#text;
    const first = this.#peek(true);
    if (Number.isNaN(first)) throw new CifFault("truncated: the file ends inside a command");
    if (first === MINUS) this.#at++;
    const start = this.#at;
    let value = 0;
    for (let code = text.charCodeAt(start); code >= ZERO && code <= NINE; code = text.charCodeAt(++this.#at)) {
      value = 10 * value + code - ZERO;
    }
    if (this.#at === start) throw new CifFault("a number is missing");
    if (value >= 10 ** MOST_DIGITS) throw new CifFault(`a number has over ${MOST_DIGITS} digits`);
    // The grammar would read 1.5 as two numbers, which is never what was meant.
    if (text[this.#at] === "." && /\d/.test(text[this.#at + 1] ?? "")) throw new CifFault("CIF has only whole numbers");
    return first === MINUS ? 0 - value : value;
  }

  /** The current command as it is written, up to its semicolon. A quoted first argument may hold semicolons. */
  whole(): string {
    QUOTED.lastIndex = this.start;
    const end = this.#text.indexOf(";", QUOTED.test(this.#text) ? QUOTED.lastIndex : this.#at);
    if (end < 0) throw new CifFault("truncated: the file ends inside a command");
    this.#at = end + 1;
    if (end - this.start > LONGEST_WHOLE)
      throw new CifFault(`a layer or extension is over ${LONGEST_WHOLE} characters`);
    return this.#text.slice(this.start, end);
  }

  /** The name in an `L` command, which may be spelt out as `Layer`. */
  layerName(): string {
    const rest = this.whole().slice(1);
    const words: string[] = rest.replace(/\([^()]*\)/g, " ").match(/[\p{L}\d_$.]+/gu) ?? [];
    const name = words.length === 1 ? words[0] : (words.find((word) => /[^a-z]/.test(word)) ?? words.at(-1));
    if (name === undefined) throw new CifFault("a layer's name is missing");
    if (words.indexOf(name) < words.length - 1) throw new CifFault(`expected ";" after the layer ${name}`);
    return this.#foldsCase ? name.toUpperCase() : name;
  }

  /** After a fault. Returns false if nothing is left. */
  skipCommand(): boolean {
    const end = this.#text.indexOf(";", Math.max(this.start, this.#at - 1));
    this.#at = end < 0 ? this.#text.length : end + 1;
    return end >= 0;
  }

  get hasMoreCommands(): boolean {
    return /(^|;)\s{0,80}(DS|[BCLPW]) ?\w/.test(this.#text.slice(this.#at));
  }
}
