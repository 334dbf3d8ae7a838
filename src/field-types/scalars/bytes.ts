import type { Codec, Scope } from '../../contracts/codec.js';
import { isByteArray } from '../../values/plain-data.js';
import { bytesOf } from '../../values/sdk-values.js';
import { single } from '../define-type.js';

/** The codec for `Uint8Array`. */
export function bytesCodec({ store }: Scope): Codec {
  const form = store.forms.bytes;
  return {
    read: (stored, walk) => form.read(stored) ?? walk.mismatch(form.expected, stored),
    write(value, walk) {
      const bytes = isByteArray(value) ? value : bytesOf(value);
      return bytes ? form.write(bytes, walk) : walk.mismatch('a Uint8Array', value);
    },
    description: single(form.storedAs),
  };
}
