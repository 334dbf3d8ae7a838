import { onTestFinished } from 'vitest';

/** Opens something when a test first asks for it, and forgets it when that test ends. */
export function perTest<T>(open: () => T): () => T {
  let opened: T | undefined;
  return () => {
    if (opened !== undefined) return opened;
    onTestFinished(() => (opened = undefined));
    return (opened = open());
  };
}
