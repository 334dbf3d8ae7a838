import type { Direction } from '../model/class-transformer/metadata.js';
import type { EntryKey, Walk } from '../model/codec.js';
import { type Constructor, type ModelRef, resolveModel } from '../model/model-class.js';
import type { ConverterOptions } from '../model/options.js';
import type { Data } from '../model/plain-data.js';
import type { Store } from '../model/store.js';
import { Codecs } from './binding/codecs.js';
import { codeGeneration, compileShortcut, type Shortcut } from './compile.js';
import type { ModelCodec } from './layout.js';
import { at, type Located } from './location.js';
import { DocumentWalk, type Merge } from './walk.js';

/** A document or a node, as a database gave it. */
export interface StoredDocument extends Located {
  /** Null for the root of the Realtime Database. */
  readonly id: string | null;
  /** Undefined if nothing is stored. */
  readonly data: unknown;
}

const noShortcut: Shortcut = () => undefined;

/** Maps one model class to and from one store. It looks at the class only when it is first used. */
export class Mapper<T extends object> {
  private boundCodecs: Codecs | undefined;
  private boundCodec: ModelCodec | undefined;
  private readonly shortcuts = { read: this.warmingUp('read'), write: this.warmingUp('write') };

  constructor(
    private readonly ref: ModelRef<T>,
    readonly options: ConverterOptions<T>,
    readonly store: Store,
  ) {}

  /** The codecs of every class that the model reaches. */
  get codecs(): Codecs {
    return (this.boundCodecs ??= new Codecs(resolveModel(this.ref), this.options, this.store));
  }

  /** The codec of the model. */
  get codec(): ModelCodec {
    return (this.boundCodec ??= this.codecs.model(this.model));
  }

  get model(): Constructor {
    return this.codecs.root;
  }

  /** Starts a walk, whose errors name this model. */
  walk(purpose: Walk['purpose'], document?: Located, merge?: Merge): DocumentWalk {
    return new DocumentWalk(this, purpose, document, merge);
  }

  /** An instance from stored data. An error is located by `document`, or else by the key. */
  read(stored: unknown, key: EntryKey, document?: Located): T {
    return (this.shortcuts.read(stored, key) ?? this.map('read', stored, key, document)) as T;
  }

  /** An instance from a document, or undefined if there is none. */
  readDocument(document: StoredDocument | undefined): T | undefined {
    return document?.data === undefined ? undefined : this.read(document.data, document.id, document);
  }

  /** The stored form of a whole model. */
  write(model: unknown, key: EntryKey, document?: Located): Data {
    return (this.shortcuts.write(model, key) ?? this.map('write', model, key, document)) as Data;
  }

  private map(direction: Direction, value: unknown, key: EntryKey, document: Located | undefined): unknown {
    const walk = this.walk(direction, document ?? (typeof key === 'string' ? at(key) : undefined));
    return walk.finish(this.codec[direction](value, walk, key));
  }

  private warmingUp(direction: Direction): Shortcut {
    let uses = 0;
    return (value, key) => {
      if (this.options.compile === false || uses++ < codeGeneration.hotAfter) return undefined;
      this.shortcuts[direction] = compileShortcut(direction, this.codec, this.store) ?? noShortcut;
      return this.shortcuts[direction](value, key);
    };
  }
}
