import { readOrReport, safely } from '../errors/results.js';

/** Stops a listener. */
export type Unsubscribe = () => void;

/** Gets a `MappingError` for each bad document, and the SDK's own error when the listener ends. */
export type ErrorHandler = (error: Error) => void;

/** Subscribes to the snapshots of one document, node or query, through any SDK. */
export type Listen<Snapshot> = (next: (snapshot: Snapshot) => void, error: ErrorHandler) => Unsubscribe;

/** The user's end of one listener. It hands on nothing once it is stopped, even in the middle of an event. */
export class Listener<Value> {
  private isStopped = false;

  constructor(
    private readonly next: (value: Value) => void,
    private readonly error: ErrorHandler = throwUncaught,
  ) {}

  readonly report: ErrorHandler = (error) => {
    if (!this.isStopped) this.error(error);
  };

  /** Hands on one value, or the reason why there is none. */
  deliver(read: () => Value): void {
    const result = safely(read);
    if (!result.success) this.report(result.error);
    else if (!this.isStopped) this.next(result.data);
  }

  /** Hands on a list. `update` reads its models through `tolerate`, whose errors are reported once it is done. */
  deliverList(update: (tolerate: <Model>(read: () => Model) => Model | undefined) => Value): void {
    const errors: Error[] = [];
    const list = update((read) => readOrReport(read, { onInvalid: (error) => errors.push(error) }));
    errors.forEach(this.report);
    this.deliver(() => list);
  }

  /** The function that stops this listener, and the SDK's that feed it. */
  stopping(...stops: Unsubscribe[]): Unsubscribe {
    return () => {
      this.isStopped = true;
      for (const stop of stops) stop();
    };
  }
}

/** Listens to one document or node. */
export function watchOne<T, Snapshot>(
  converter: { readonly fromSnapshot: (snapshot: Snapshot) => T | undefined },
  listen: Listen<Snapshot>,
  next: (model: T | undefined) => void,
  error: ErrorHandler | undefined,
): Unsubscribe {
  const listener = new Listener(next, error);
  const onSnapshot = (snapshot: Snapshot): void => listener.deliver(() => converter.fromSnapshot(snapshot));
  return listener.stopping(listen(onSnapshot, listener.report));
}

// Outside the SDK's callback, so that the listener lives on.
function throwUncaught(error: Error): void {
  queueMicrotask(() => {
    throw error;
  });
}
