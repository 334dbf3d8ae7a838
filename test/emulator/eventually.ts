import { vi } from 'vitest';

/** Retries an assertion about something that another process does. The limit only keeps a failure readable. */
export function eventually(assertion: () => unknown): Promise<unknown> {
  return vi.waitFor(assertion, { timeout: 30_000, interval: 5 });
}
