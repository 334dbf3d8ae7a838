import { expect } from 'vitest';

export const anyMappingError = expect.objectContaining({ name: 'MappingError' });

/** Matches a MappingError with one issue, at this property path. */
export function errorAt(path: (string | number)[], location?: string) {
  return expect.objectContaining({
    name: 'MappingError',
    issues: [expect.objectContaining({ path })],
    ...(location === undefined ? {} : { location }),
  });
}

/** Matches a MappingError with one issue, of this code. */
export function errorOfCode(code: string) {
  return expect.objectContaining({ name: 'MappingError', issues: [expect.objectContaining({ code })] });
}
