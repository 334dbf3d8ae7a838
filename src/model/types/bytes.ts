import type { Codec, Scope } from '../codec.js';
import { isByteArray } from '../plain-data.js';
import { bytesOf } from './sdk-shapes.js';

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (const byte of bytes) binary += String.fromCharCode(byte);
  return btoa(binary);
}

function fromBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

/** The codec for `Uint8Array`: the SDK's bytes in Firestore, and base64 elsewhere. */
export function bytesCodec({ store: { native } }: Scope): Codec {
  return {
    read(stored, walk) {
      const bytes = typeof stored === 'string' && !native ? fromBase64(stored) : bytesOf(stored);
      return bytes ?? walk.mismatch(native ? 'bytes' : 'base64 text', stored);
    },
    write(value, walk) {
      const bytes = isByteArray(value) ? value : bytesOf(value);
      if (!bytes) return walk.mismatch('a Uint8Array', value);
      return native ? native.bytes(bytes) : toBase64(bytes);
    },
  };
}
