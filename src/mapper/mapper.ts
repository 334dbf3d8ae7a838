import type { Direction } from '../model/class-transformer/metadata.js';
import type { EntryKey, Walk } from '../model/codec.js';
import { type Constructor, type ModelRef, resolveModel } from '../model/model-class.js';
import type { ConverterOptions } from '../model/options.js';
import type { Data } from '../model/plain-data.js';
import type { Store } from '../model/store.js';
import { Codecs } from './codecs.js';
import { codeGeneration, compileShortcut, type Shortcut } from './compile.js';
import type { ModelCodec } from './layout.js';
import { DocumentWalk, type Locate, type Merge } from './walk.js';

/** A document or a node, as a database gave it. */
export interface StoredDocument {
  /** Null for the root of the Realtime Database. */
  readonly id: string | null;
  /** Undefined if nothing is stored. */
  readonly data: unknown;
  readonly locate: Locate;
}

/** Maps one model class to and from one store. It looks at the class only when it is first used. */
export class Mapper<T extends object> {
  private bound: { model: Constructor; codecs: Codecs; codec: ModelCodec } | undefined;
  private readonly relatives = new Map<Constructor, Mapper<object>>();

  constructor(
    private readonly ref: ModelRef<T>,
    private readonly options: ConverterOptions<T>,
    readonly store: Store,
  ) {}

  private readQuickly = this.warmingUp('read') as (stored: unknown, key: EntryKey) => T | undefined;
  private writeQuickly = this.warmingUp('write');

  private warmingUp(direction: Direction): Shortcut {
    let uses = 0;
    return (value, key) => {
      if (this.options.compile === false || uses++ < codeGeneration.hotAfter) return undefined;
      const shortcut = compileShortcut(direction, this.codec, this.store) ?? ((): undefined => undefined);
      Object.assign(this, { [direction === 'read' ? 'readQuickly' : 'writeQuickly']: shortcut });
      return shortcut(value, key);
    };
  }

  private bind(): NonNullable<typeof this.bound> {
    const model = resolveModel(this.ref);
    const codecs = new Codecs(model, this.options, this.store);
    return (this.bound = { model, codecs, codec: codecs.model(model) });
  }

  get model(): Constructor {
    return (this.bound ?? this.bind()).model;
  }

  get modelName(): string {
    return this.model.name;
  }

  /** The codecs of every class that the model reaches. */
  get codecs(): Codecs {
    return (this.bound ?? this.bind()).codecs;
  }

  /** The codec of the model. */
  get codec(): ModelCodec {
    return (this.bound ?? this.bind()).codec;
  }

  /** Starts a walk, whose errors name this model. */
  walk(purpose: Walk['purpose'], locate?: Locate, merge?: Merge): DocumentWalk {
    return new DocumentWalk(this, purpose, locate, merge);
  }

  /** An instance from stored data. */
  read(stored: unknown, key: EntryKey, locate?: Locate): T {
    const instance = this.readQuickly(stored, key);
    if (instance) return instance;
    const walk = this.walk('read', locate);
    return walk.finish(this.codec.read(stored, walk, key)) as T;
  }

  /** An instance from a document, or undefined if there is none. */
  readDocument(document: StoredDocument | undefined): T | undefined {
    return document?.data === undefined ? undefined : this.read(document.data, document.id, document.locate);
  }

  /** The stored form of a whole model. */
  write(model: unknown, key: EntryKey, locate?: Locate): Data {
    const stored = this.writeQuickly(model, key) as Data | undefined;
    if (stored) return stored;
    const walk = this.walk('write', locate);
    return walk.finish(this.codec.write(model, walk, key)) as Data;
  }

  /** The mapper for a class that a relation leads to. It has the same defaults as this one. */
  related(model: Constructor): Mapper<object> {
    const own = { id: undefined, construct: undefined, subtypes: undefined, validate: undefined };
    const mapper =
      (model === this.model ? this : this.relatives.get(model)) ??
      new Mapper<object>(model, { ...this.options, ...own }, this.store);
    this.relatives.set(model, mapper);
    return mapper;
  }
}
