import { Ref } from 'firecodable';

/** The string-keyed properties of a model, at any depth. What it remembers under symbols is not compared. */
export const plain = (value: unknown): unknown => copy(value, false);

/** Like {@link plain}, and each instance also names its class. */
export const withClasses = (value: unknown): unknown => copy(value, true);

function copy(value: any, namesClasses: boolean): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const inner = (item: unknown) => copy(item, namesClasses);
  if (Array.isArray(value)) return Array.from(value, inner);
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, inner(item)]));
  if (value instanceof Set) return { set: [...value].map(inner) };
  if (value instanceof Uint8Array) return { bytes: [...value] };
  if (value instanceof URL) return { url: value.href };
  if (value instanceof Ref) return { ref: value.id };
  if (typeof value.toArray === 'function') return { vector: value.toArray() };
  const properties = sdkProperties(value) ?? Object.entries(value).map(([key, item]) => [key, inner(item)]);
  const isInstance = ![Object.prototype, null].includes(Object.getPrototypeOf(value));
  return {
    ...(namesClasses && isInstance && { $class: value.constructor }),
    ...Object.fromEntries(properties),
  };
}

// The SDKs keep their state in private properties, which differ between them.
function sdkProperties(value: any): [string, unknown][] | undefined {
  if ('nanoseconds' in value) return ['seconds', 'nanoseconds'].map((key) => [key, value[key]]);
  if ('latitude' in value) return ['latitude', 'longitude'].map((key) => [key, value[key]]);
  if ('toBase64' in value) return [['base64', value.toBase64()]];
  if ('firestore' in value) return [['path', value.path]];
  return undefined;
}
