import { isPlainObject } from '../model/plain-data.js';
import { exceedsBytes, type Store } from '../model/store.js';
import { databasePruning } from './pruning.js';

const MAX_KEY_BYTES = 768;
// eslint-disable-next-line no-control-regex
const FORBIDDEN = /[.#$/[\]\u0000-\u001f\u007f]/;

function idProblem(key: string): string | undefined {
  if (key === '') return 'is empty';
  if (FORBIDDEN.test(key)) return 'holds one of . # $ / [ ] or a control character';
  if (key === 'hasOwnProperty' || key === '__proto__') return 'the SDK cannot handle';
  return exceedsBytes(key, MAX_KEY_BYTES) ? `is longer than ${MAX_KEY_BYTES} bytes` : undefined;
}

function isSentinel(value: object): boolean {
  if (!('.sv' in value) || Object.keys(value).length !== 1) return false;
  const instruction = value['.sv'];
  return (
    instruction === 'timestamp' ||
    (isPlainObject(instruction) && Object.values(instruction).every(Number.isFinite))
  );
}

/** The Realtime Database. Its server values are plain data, so it is the same for both SDKs. */
export const databaseStore: Store = {
  kind: 'database',
  name: 'the Realtime Database',
  maxDepth: 32,
  pruning: databasePruning,
  keyProblem(key) {
    const problem = idProblem(key);
    return problem && `has a key that ${problem}. In a map, { escapeKeys: true } allows any text.`;
  },
  idProblem,
  isSentinel,
  serverTimestamp: () => ({ '.sv': 'timestamp' }),
  deletion: () => null,
};

/** A stored path as the SDKs spell it. No legal key holds a slash. */
export function joinChildPath(path: readonly string[]): string {
  return path.join('/');
}
