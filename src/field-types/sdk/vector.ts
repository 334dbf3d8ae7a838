import type { Codec, Scope } from '../../contracts/codec.js';
import type { Form } from '../../contracts/forms.js';
import type { FieldType } from '../../declaring/type-input.js';
import { keepingForm } from '../../origin/keep-form.js';
import { narrowed } from '../../values/numbers.js';
import { hasMethods, isArray } from '../../values/plain-data.js';
import { isSdkVector, type VectorLike } from '../../values/sdk-values.js';
import { defineType, single } from '../define-type.js';

function numbersOf(value: unknown): number[] | undefined {
  const items: unknown = hasMethods(value, 'toArray') ? (value as unknown as VectorLike).toArray() : value;
  // `findIndex` stops at the first hole, where `every` would walk past it.
  return isArray(items) && items.findIndex((item) => !Number.isFinite(narrowed(item))) < 0
    ? items.map(Number)
    : undefined;
}

/** The codec for vectors. */
export function vectorCodec(scope: Scope): Codec {
  const form = scope.store.forms.vector;
  const mapWith =
    (make: Form<number[]>['write']): Codec['read'] =>
    (value, walk) => {
      const numbers = numbersOf(value);
      return numbers ? make(numbers, walk) : walk.mismatch('a vector', value);
    };
  const codec = {
    read: mapWith(form.toProperty),
    write: mapWith(form.write),
    description: single(form.storedAs),
  };
  return keepingForm(
    codec,
    scope,
    (stored) => isSdkVector(stored) || (form.storedAs === 'list' && isArray(stored)),
  );
}

/** The SDK's `VectorValue`. Without an SDK it is an object with `toArray`, stored as a list of numbers. */
export const vectorType: FieldType<VectorLike> = /* @__PURE__ */ defineType('vector', { codec: vectorCodec });
