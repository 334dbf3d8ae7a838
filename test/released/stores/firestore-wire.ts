import { steadyTime } from './store.js';

// In a fixture, what JSON can say exactly is plain. The rest keeps the tag of Firestore's REST API, such as
// `{ timestampValue }`, and a reference is its path under `root`. A vector is the map that Firestore stores.

type Fields = Record<string, any>;

const TAG = /^(timestamp|geoPoint|bytes|double|integer)Value$/;

const mapValues = (fields: Fields, map: (value: any) => unknown): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, map(value)]));

export const toWire = (fields: Fields, root: string): Fields =>
  mapValues(fields, (value) => wireValue(value, root));

export const fromWire = (fields: Fields, root: string): Fields =>
  mapValues(fields, (value) => fixtureValue(value, root));

function wireValue(value: any, root: string): unknown {
  if (value === null) return { nullValue: null };
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { booleanValue: value };
  if (Number.isInteger(value)) return { integerValue: String(value) };
  if (typeof value === 'number') return { doubleValue: value };
  if (Array.isArray(value)) return { arrayValue: { values: value.map((item) => wireValue(item, root)) } };
  if ('referenceValue' in value) return { referenceValue: `${root}/${value.referenceValue}` };
  return TAG.test(Object.keys(value).join()) ? value : { mapValue: { fields: toWire(value, root) } };
}

function fixtureValue(value: any, root: string): unknown {
  if ('nullValue' in value) return null;
  if ('mapValue' in value) return fromWire(value.mapValue.fields ?? {}, root);
  if ('arrayValue' in value) {
    return (value.arrayValue.values ?? []).map((item: unknown) => fixtureValue(item, root));
  }
  if ('referenceValue' in value) return { referenceValue: value.referenceValue.replace(`${root}/`, '') };
  if ('timestampValue' in value) {
    const millis = Date.parse(value.timestampValue);
    return steadyTime(millis) === millis
      ? value
      : { timestampValue: new Date(steadyTime(millis)).toISOString() };
  }
  if (Number.isSafeInteger(Number(value.integerValue))) return Number(value.integerValue);
  if (typeof value.doubleValue === 'number' && !Number.isInteger(value.doubleValue)) return value.doubleValue;
  return value.stringValue ?? value.booleanValue ?? value;
}
