import { Codecs } from '../binding/codecs.js';
import type { Codec, EntryKey, ModelCodec } from '../contracts/codec.js';
import type { Layout } from '../contracts/layout.js';
import type { Store } from '../contracts/store.js';
import type { Walk, WalkOptions } from '../contracts/walk.js';
import type { Direction } from '../declaring/class-transformer/metadata.js';
import { type ModelRef, resolveModel } from '../declaring/model-class.js';
import type { ConverterOptions } from '../declaring/options.js';
import { at, type Located } from '../errors/location.js';
import { type Shortcuts, shortcutsWhenHot } from '../generated-code/warm-up.js';
import type { Constructor } from '../values/classes.js';
import type { Data } from '../values/plain-data.js';
import { DocumentWalk } from './document-walk.js';

/** A document or a node, as a database gave it. */
export interface StoredDocument extends Located {
  /** Null for the root of the Realtime Database. */
  readonly id: string | null;
  /** Undefined if nothing is stored. */
  readonly data: unknown;
}

/** Maps one model class to and from one store. It looks at the class only when it is first used. */
export class Mapper<T extends object> {
  private boundCodecs: Codecs | undefined;
  private boundCodec: ModelCodec | undefined;
  private readonly shortcuts: Shortcuts;

  constructor(
    private readonly ref: ModelRef<T>,
    readonly options: ConverterOptions<T>,
    readonly store: Store,
  ) {
    this.shortcuts = shortcutsWhenHot(() => this.codec, store, options.compile !== false);
  }

  /** The codecs of every class that the model reaches. */
  get codecs(): Codecs {
    return (this.boundCodecs ??= new Codecs(resolveModel(this.ref), this.options, this.store));
  }

  /** The codec of the model. */
  get codec(): ModelCodec {
    return (this.boundCodec ??= this.codecs.model(this.model));
  }

  /** The layout of the model's own class, whatever its subtypes add. */
  get layout(): Layout {
    return this.codec.description.layout();
  }

  get untyped(): Codec {
    return this.layout.untyped;
  }

  get model(): Constructor {
    return this.codecs.root;
  }

  /** Starts a walk, whose errors name this model. */
  walk(purpose: Walk['purpose'], document?: Located, options?: WalkOptions): DocumentWalk {
    return new DocumentWalk(this, purpose, document, options);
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
}
