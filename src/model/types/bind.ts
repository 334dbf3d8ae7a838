import type { Codec, Scope } from '../codec.js';
import { ModelError } from '../errors.js';
import { type Constructor, descendsFrom, resolveModel } from '../model-class.js';
import { isArray } from '../plain-data.js';
import { isDecorated } from '../schema.js';
import { bigintCodec } from './bigint.js';
import { bytesCodec } from './bytes.js';
import { dateCodec } from './date.js';
import { isFieldType } from './field-type.js';
import { isLaterSdkClass, laterSdkClassCodec } from './later-sdk-values.js';
import { arrayCodec, setCodec } from './list.js';
import { mapCodec } from './map.js';
import { booleanCodec, numberCodec, stringCodec } from './primitives.js';
import { hasSdkShape } from './sdk-shapes.js';
import { sdkClassCodec } from './sdk-values.js';
import { untypedCodec } from './untyped.js';

const BUILT_IN = new Map<unknown, (scope: Scope) => Codec>([
  [String, stringCodec],
  [Number, numberCodec],
  [Boolean, booleanCodec],
  [BigInt, bigintCodec],
  [Date, dateCodec],
  [Uint8Array, bytesCodec],
  [Object, untypedCodec],
  [Array, (scope) => arrayCodec(untypedCodec(scope), scope)],
  [Set, (scope) => setCodec(untypedCodec(scope), scope)],
  [Map, (scope) => mapCodec(untypedCodec(scope))],
]);

/** The codec for anything that `@Field` takes as a type. */
export function bindType(type: unknown, scope: Scope): Codec {
  if (isFieldType(type)) return type.codec(scope);
  if (isArray(type)) {
    if (type.length === 1) return arrayCodec(scope.bind(type[0]), scope);
    throw new ModelError('A list type names one type, as in [String].');
  }
  const model = resolveModel(type);
  const builtIn = BUILT_IN.get(model);
  if (builtIn) return builtIn(scope);
  if (descendsFrom(model, Uint8Array as unknown as Constructor)) return bytesCodec(scope);
  if (hasSdkShape(model) && !isDecorated(model)) return sdkClassCodec(model, scope);
  if (isLaterSdkClass(model)) return laterSdkClassCodec(model, scope);
  if (!isOpaque(model)) return scope.model(model);
  throw new ModelError(
    `A ${model.name} cannot be stored as a map. Use custom({ decode, encode }), or @Ignore.`,
  );
}

// The state of a built-in such as URL or RegExp is in no property.
function isOpaque(model: Constructor): boolean {
  return Symbol.toStringTag in model.prototype || /\[native code\]\s*\}$/.test(String(model));
}
