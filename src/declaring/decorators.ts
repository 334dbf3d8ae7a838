import { ModelError } from '../errors/errors.js';
import { isPlainObject } from '../values/plain-data.js';
import { type Declaration, declareModel, declareProperty } from './declarations.js';
import type { FieldDecorator } from './field-decorator.js';
import type { ModelClass } from './model-class.js';
import type { ModelOptions } from './options.js';
import { isFieldType, type TypeInput, type ValueOf } from './type-input.js';

/** A property decorator, legacy or standard. */
export type MemberDecorator = (target: unknown, member: string | object, descriptor?: unknown) => void;

/** A property decorator that works with or without parentheses. */
export type MarkerDecorator<Arguments extends unknown[] = []> = MemberDecorator &
  ((...options: Arguments) => MemberDecorator);

/** Options of `@Field`. */
export interface FieldOptions<Optional extends boolean = boolean> {
  /** The stored name. `naming` does not change it. */
  readonly name?: string;
  /** The field may be missing, and the property unset. */
  readonly optional?: Optional;
  /** Former stored names. They are read, and never written. */
  readonly aliases?: readonly string[];
}

/** Options of `@ServerTimestamp`. */
export interface ServerTimestampOptions {
  /** Stamps every write, patches included. */
  readonly always?: boolean;
}

function decorator(declaration: Declaration): MemberDecorator {
  return (target, member) => declareProperty(target, member, declaration);
}

function marker<Options>(declare: (options?: Options) => Declaration): MarkerDecorator<[options?: Options]> {
  const decorate = (first?: unknown, member?: string | object): MemberDecorator | undefined => {
    if (member === undefined) return decorator(declare(first as Options));
    declareProperty(first, member, declare());
    return undefined;
  };
  return decorate as MarkerDecorator<[options?: Options]>;
}

/** The property holds the document id or the Realtime Database key, and is not written. */
export const DocumentId: MarkerDecorator = /* @__PURE__ */ marker(() => ({ isId: true }));

/** The server's time is written when the property is null or unset, or on every write with `{ always: true }`. */
export const ServerTimestamp: MarkerDecorator<[options?: ServerTimestampOptions]> = /* @__PURE__ */ marker(
  (options?: ServerTimestampOptions) => ({ stamp: options?.always ? 'always' : 'when-unset' }),
);

/** Null or unset is written as null, and a missing field reads as null. */
export const ExplicitNull: MarkerDecorator = /* @__PURE__ */ marker(() => ({ explicitNull: true }));

/** The property is never read or written. */
export const Ignore: MarkerDecorator = /* @__PURE__ */ marker(() => ({ ignored: true }));

/**
 * Gives a property its run-time type, which the compiler checks against the declared one.
 *
 * @example
 * ```ts
 * class Book {
 *   @Field(Number, { name: 'pages' }) numberOfPages!: number;
 *   @Field([String], { optional: true }) tags?: string[];
 * }
 * ```
 */
export function Field<const Type extends TypeInput, const Optional extends boolean = false>(
  type: Type,
  options?: FieldOptions<Optional>,
): FieldDecorator<ValueOf<Type>, Optional>;
/** Makes a property a field, and leaves its type to `@Type`, emitted metadata or its initial value. */
export function Field(...options: [FieldOptions?] | [undefined, FieldOptions]): MemberDecorator;
export function Field(...given: [(TypeInput | FieldOptions)?, FieldOptions?]): MemberDecorator {
  const [first, second] = given;
  if (given.length === 1 && first === undefined) {
    throw new ModelError(
      '@Field got undefined. If two files import each other, write @Field(() => TheClass).',
    );
  }
  const hasOnlyOptions = isPlainObject(first) && !isFieldType(first);
  const type = hasOnlyOptions ? undefined : (first as TypeInput | undefined);
  const { name, aliases, optional = false }: FieldOptions = hasOnlyOptions ? first : (second ?? {});
  return decorator({
    field: { type, optional },
    // A subclass that narrows the type keeps the stored names of its parent.
    ...(name !== undefined && { storedName: name }),
    ...(aliases && { aliases }),
  });
}

/** The property is a record of every stored key that no other property claims. They are spread back on write. */
export function Extras(type?: TypeInput): MemberDecorator {
  return decorator({ extras: { type } });
}

/** Sets the options of a class. A class needs it for nothing else. */
// A decorator's argument cannot see its class, so without `@Model<Book>` the callbacks get `any`.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function Model<T extends object = any>(
  options: ModelOptions<T> = {},
): (model: ModelClass, context?: ClassDecoratorContext) => void {
  return (model, context) => declareModel(model, context, options);
}
