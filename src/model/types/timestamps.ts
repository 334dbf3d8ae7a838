import type { Walk } from '../codec.js';
import type { Data } from '../plain-data.js';
import type { NativeValues } from '../store.js';
import type { TimestampLike } from './sdk-shapes.js';

const ESTIMATE = Symbol.for('firecodable.estimate');

/** Marks a `Timestamp` that stands in for a server timestamp which the server has not confirmed. */
export function markEstimate(timestamp: object): object {
  return Object.defineProperty(timestamp, ESTIMATE, { value: true });
}

/** See {@link markEstimate}. */
export function isEstimate(timestamp: object): boolean {
  return (timestamp as Data)[ESTIMATE] === true;
}

/** Whether Firestore holds this time, which is from the year 1 to 9999. */
export function isInFirestoreRange(seconds: number): boolean {
  return seconds >= -62_135_596_800 && seconds < 253_402_300_800;
}

/** This SDK's `Timestamp` for the time. An estimate asks for the server's time again. */
export function writeTimestamp(time: TimestampLike, native: NativeValues, walk: Walk): unknown {
  if (isEstimate(time) && walk.purpose === 'write') return walk.serverTimestamp();
  if (isInFirestoreRange(time.seconds)) return new native.Timestamp(time.seconds, time.nanoseconds);
  return walk.fail('unstorable', 'is outside the years 1 to 9999, which Firestore cannot hold.');
}
