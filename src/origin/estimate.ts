import type { Data } from '../values/plain-data.js';

const ESTIMATE = Symbol.for('firecodable.estimate');

/** Marks a `Timestamp` that stands in for a server timestamp which the server has not confirmed. */
export function markEstimate(timestamp: object): object {
  return Object.defineProperty(timestamp, ESTIMATE, { value: true });
}

/** See {@link markEstimate}. */
export function isEstimate(timestamp: unknown): boolean {
  return (timestamp as Data)[ESTIMATE] === true;
}
