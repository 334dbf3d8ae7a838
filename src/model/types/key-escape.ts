import type { KeyEscape } from './entries.js';

// The last two are legal keys that the SDK crashes on or loses, so their first character is escaped.
// eslint-disable-next-line no-control-regex
const FORBIDDEN = /[%.#$/[\]\u0000-\u001f\u007f]|^h(?=asOwnProperty$)|^_(?=_proto__$)/g;
const ESCAPED = /%([0-7][0-9A-F])/g;
const EMPTY_KEY = '%';

/** Percent-encoding for Realtime Database keys. This is a stored format, so it must never change. */
export const KEY_ESCAPE: KeyEscape = {
  escape: (key) =>
    key.replace(
      FORBIDDEN,
      (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
    ) || EMPTY_KEY,
  unescape: (storedKey) =>
    storedKey === EMPTY_KEY
      ? ''
      : storedKey.replace(ESCAPED, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
};
