import { MAX_DEPTH, type Store } from '../model/store.js';

/** JSON takes any key, and has no server. */
export const jsonStore: Store = {
  kind: 'json',
  name: 'JSON',
  maxDepth: MAX_DEPTH,
  keyProblem: () => undefined,
  idProblem: () => undefined,
  isSentinel: () => false,
  deletion: () => undefined,
};
