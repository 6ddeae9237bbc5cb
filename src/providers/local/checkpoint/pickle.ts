import { ModelError } from '../model-error.ts';

/** A call that a pickle asks for. It is only recorded: nothing that a file names is ever run. */
export class PickledCall {
  readonly name: string;
  readonly args: readonly unknown[];
  /** The entries that were set on its result, if that is a dictionary. */
  readonly entries = new Map<unknown, unknown>();

  constructor(name: string, args: readonly unknown[] = []) {
    this.name = name;
    this.args = args;
  }
}

/** Reads Python's pickles, one after another, as far as PyTorch's checkpoints use protocol 2. */
export class PickleReader {
  offset = 0;
  readonly #bytes: Buffer;
  readonly #memo = new Map<number, unknown>();
  /** The stack, cut at each mark. */
  readonly #frames: unknown[][] = [[]];

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  next(): unknown {
    for (;;) {
      const opcode = this.#take(1).toString('latin1');
      if (opcode === '.') return this.#stack.pop();
      const value = this.#valueOf(opcode);
      if (value === undefined) this.#change(opcode);
      else this.#stack.push(value);
    }
  }

  /** What an opcode pushes, or undefined if it is of another kind. */
  #valueOf(opcode: string): unknown {
    switch (opcode) {
      case 'N':
        return null;
      case '\x88':
      case '\x89':
        return opcode === '\x88';
      case 'K':
        return this.#take(1).readUInt8();
      case 'M':
        return this.#take(2).readUInt16LE();
      case 'J':
        return this.#take(4).readInt32LE();
      case '\x8a':
        return this.#take(this.#take(1).readUInt8()).reduceRight((number, byte) => number * 256 + byte, 0);
      case 'X':
        return this.#take(this.#take(4).readUInt32LE()).toString();
      case ')':
      case ']':
        return [];
      case '}':
        return new PickledCall('dict');
      case '\x85':
      case '\x86':
      case '\x87':
        return this.#stack.splice(0x84 - opcode.charCodeAt(0));
      case 't':
        return this.#frames.pop();
      case 'c':
        return `${this.#line()}.${this.#line()}`;
      case 'R': {
        const [name, args] = this.#stack.splice(-2);
        return new PickledCall(String(name), args as unknown[]);
      }
      case 'h':
        return this.#memo.get(this.#take(1).readUInt8());
      case 'j':
        return this.#memo.get(this.#take(4).readUInt32LE());
      default:
        return undefined;
    }
  }

  #change(opcode: string): void {
    switch (opcode) {
      case '\x80':
        this.#take(1);
        break;
      case '(':
        this.#frames.push([]);
        break;
      case 'q':
        this.#memo.set(this.#take(1).readUInt8(), this.#stack.at(-1));
        break;
      case 'r':
        this.#memo.set(this.#take(4).readUInt32LE(), this.#stack.at(-1));
        break;
      // A persistent id stands for itself, and an object's state is of no use here.
      case 'Q':
        break;
      case 'b':
        this.#stack.pop();
        break;
      case 'a':
      case 's':
        this.#addToTop(this.#stack.splice(opcode === 'a' ? -1 : -2));
        break;
      case 'e':
      case 'u':
        this.#addToTop(this.#frames.pop() ?? []);
        break;
      default:
        throw notACheckpoint();
    }
  }

  #addToTop(items: readonly unknown[]): void {
    const top = this.#stack.at(-1);
    if (Array.isArray(top)) top.push(...items);
    else if (top instanceof PickledCall)
      for (let at = 0; at < items.length; at += 2) top.entries.set(items[at], items[at + 1]);
    else throw notACheckpoint();
  }

  get #stack(): unknown[] {
    return this.#frames.at(-1) ?? [];
  }

  #line(): string {
    return this.#take(this.#bytes.indexOf('\n', this.offset) + 1 - this.offset)
      .toString()
      .trimEnd();
  }

  #take(length: number): Buffer {
    if (length < 0 || this.offset + length > this.#bytes.length) throw notACheckpoint();
    this.offset += length;
    return this.#bytes.subarray(this.offset - length, this.offset);
  }
}

export function notACheckpoint(): ModelError {
  return new ModelError('its weights are not a plain PyTorch checkpoint. Save them as model.safetensors.');
}
