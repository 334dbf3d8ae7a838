import { safely } from './results.js';

/** Stops a listener. */
export type Unsubscribe = () => void;

/** Gets a `MappingError` for each bad document, and the SDK's own error when the listener ends. */
export type ErrorHandler = (error: Error) => void;

/** The handler, or one that throws. It throws outside the SDK's callback, so that the listener lives on. */
export function orThrowing(handler: ErrorHandler | undefined): ErrorHandler {
  return (
    handler ??
    ((error) =>
      queueMicrotask(() => {
        throw error;
      }))
  );
}

/** Hands one model to `next`, or the reason why there is none to `error`. */
export function deliver<T>(read: () => T, next: (model: T) => void, error: ErrorHandler): void {
  const result = safely(read);
  if (result.success) next(result.data);
  else error(result.error);
}
