// What React Native Firebase takes from react-native. With `web` as the platform, it runs its JavaScript fallback.

type Handler = (...values: unknown[]) => void;

export default class EventEmitter {
  constructor(private readonly handlers = new Map<string, Set<{ handler: Handler }>>()) {}

  addListener(event: string, handler: Handler): { listener: Handler; remove(): void } {
    const entry = { handler };
    this.handlers.set(event, (this.handlers.get(event) ?? new Set()).add(entry));
    return { listener: handler, remove: () => void this.handlers.get(event)?.delete(entry) };
  }

  removeAllListeners(event: string): void {
    this.handlers.delete(event);
  }

  emit(event: string, ...values: unknown[]): void {
    for (const { handler } of [...(this.handlers.get(event) ?? [])]) handler(...values);
  }
}

const deviceHandlers = new Map<string, Set<{ handler: Handler }>>();

export const DeviceEventEmitter = new EventEmitter(deviceHandlers);

export class NativeEventEmitter extends EventEmitter {
  constructor() {
    super(deviceHandlers);
  }
}

export const Platform = { OS: 'web' };
export const NativeModules = {};
export const TurboModuleRegistry = {};
