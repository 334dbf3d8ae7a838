import type { TypeHelpOptions, TypeMetadata } from 'class-transformer';
import type { Codec, Scope } from '../contracts/codec.js';
import { arrayCodec, setCodec } from '../field-types/collections/list.js';
import { mapCodec } from '../field-types/collections/map.js';
import { single } from '../field-types/define-type.js';
import { nullableCodec } from '../field-types/nullable.js';
import type { Constructor } from '../values/classes.js';
import { memoized } from '../values/memoized.js';
import { isArray, isSet } from '../values/plain-data.js';

/** The codec for class-transformer's `@Type`. `container` is the property's class, where the build shows it. */
export function typeMetadataCodec(metadata: TypeMetadata, container: unknown, scope: Scope): Codec {
  const { typeFunction, propertyName, options } = metadata as Partial<TypeMetadata>;
  const codecOf = memoized((type: object): Codec => {
    // A discriminator picks the class, so it needs no base.
    const one = options?.discriminator ? scope.model(type as Constructor) : scope.bind(type);
    return inContainer(oneOrMany(nullableCodec(one), scope), container, scope);
  });
  const codecFor = (help?: TypeHelpOptions): Codec => {
    const type: unknown = typeFunction ? typeFunction(help) : metadata.reflectedType;
    return codecOf(type ?? Object);
  };
  if (!typeFunction?.length) return codecFor();

  // The type depends on the data, so only a value can say what it is.
  const newObject: unknown = Object.create((metadata.target as Constructor).prototype);
  const untyped = scope.bind(Object);
  return {
    read(stored, walk) {
      const object = walk.container ?? {};
      return walk
        .call(() => codecFor({ newObject, object, property: propertyName ?? '' }))
        ?.read(stored, walk);
    },
    write: untyped.write,
    description: { kind: 'nullable', inner: { ...untyped, description: single('any') } },
  };
}

function inContainer(item: Codec, container: unknown, scope: Scope): Codec {
  if (container === Map) return mapCodec(item);
  if (container === Set) return setCodec(item, scope);
  return container === Array ? arrayCodec(item, scope) : item;
}

// `@Type` does not say whether it is for one value or a list of them, or of lists.
function oneOrMany(one: Codec, scope: Scope): Codec {
  const either: Codec = {
    read: (stored, walk, key) => (isArray(stored) ? array : one).read(stored, walk, key),
    write: (value, walk, key, previous) => writerOf(value).write(value, walk, key, previous),
    description: { kind: 'oneOrMany', inner: one },
  };
  const [array, set] = [arrayCodec(either, scope), setCodec(either, scope)];
  const writerOf = (value: unknown): Codec => (isArray(value) ? array : isSet(value) ? set : one);
  return either;
}
