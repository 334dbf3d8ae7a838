import { randomUUID } from 'node:crypto';
import { beforeEach, expect } from 'vitest';

type Fields = Record<string, any>;

/** The project of the running test. */
export const project = { id: '', origin: '', hasRules: false };

/** Gives each test of the suite a new project, or else this one. It skips them when there is no emulator. */
export function useFirestoreProject(id?: string): void {
  beforeEach(({ skip }) => {
    const missing = process.env.FIRESTORE_EMULATOR_MISSING;
    skip(missing !== undefined, missing);
    const origin = `http://${process.env.FIRESTORE_EMULATOR_HOST}`;
    Object.assign(project, { id: id ?? `demo-${randomUUID()}`, origin, hasRules: false });
  });
}

const root = () => `projects/${project.id}/databases/(default)/documents`;

export const time = (timestampValue: string) => ({ timestampValue });
export const anyTime = { timestampValue: expect.any(String) };
export const reference = (path: string) => ({ referenceValue: `${root()}/${path}` });

const mapValues = (fields: Fields, map: (value: any) => unknown): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, map(value)]));

/** Fields in the form of {@link raw}, as the REST API and trigger events spell them. */
export const wireFieldsOf = (fields: Fields): Fields => mapValues(fields, toWire);

function toWire(value: any): unknown {
  if (value === null) return { nullValue: null };
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { booleanValue: value };
  if (typeof value === 'bigint' || Number.isInteger(value)) return { integerValue: String(value) };
  if (typeof value === 'number') return { doubleValue: value };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(toWire) } };
  const isTagged = /^(timestamp|reference|bytes|geoPoint|double)Value$/.test(Object.keys(value).join());
  return isTagged ? value : { mapValue: { fields: wireFieldsOf(value) } };
}

function fromWire(value: any): unknown {
  if ('nullValue' in value) return null;
  if ('mapValue' in value) return mapValues(value.mapValue.fields ?? {}, fromWire);
  if ('arrayValue' in value) return (value.arrayValue.values ?? []).map(fromWire);
  if ('integerValue' in value) {
    const number = Number(value.integerValue);
    return Number.isSafeInteger(number) ? number : BigInt(value.integerValue);
  }
  if (typeof value.doubleValue === 'number' && !Number.isInteger(value.doubleValue)) return value.doubleValue;
  return value.stringValue ?? value.booleanValue ?? value;
}

async function request(method: string, path: string, body?: object): Promise<any> {
  const headers = { Authorization: 'Bearer owner' };
  const response = await fetch(`${project.origin}/${path}`, { method, headers, body: JSON.stringify(body) });
  if (!response.ok && response.status !== 404) throw new Error(await response.text());
  return response.json();
}

/**
 * The project's data over REST, past every SDK. What JSON can say exactly is plain, and the rest keeps its wire
 * form, such as `{ timestampValue }`.
 */
export const raw = {
  /** The fields of a document, or null. */
  async read(path: string): Promise<any> {
    const document = await request('GET', `v1/${root()}/${path}`);
    return document.error ? null : mapValues(document.fields ?? {}, fromWire);
  },
  async ids(collection: string): Promise<string[]> {
    const { documents = [] } = await request('GET', `v1/${root()}/${collection}`);
    return documents.map(({ name }: { name: string }) => name.split('/').at(-1));
  },
  /** Replaces documents by path in one commit for each 500. Null deletes one. */
  async write(documents: Record<string, Fields | null>): Promise<void> {
    const writes = Object.entries(documents).map(([path, fields]) => {
      const name = `${root()}/${path}`;
      return fields ? { update: { name, fields: wireFieldsOf(fields) } } : { delete: name };
    });
    while (writes.length > 0) await request('POST', `v1/${root()}:commit`, { writes: writes.splice(0, 500) });
  },
  /** Refuses every request, those of an admin client that connects afterwards too. */
  async denyAll(): Promise<void> {
    project.hasRules = true;
    const content = 'service cloud.firestore { match /{path=**} { allow read, write: if false; } }';
    await request('PUT', `emulator/v1/projects/${project.id}:securityRules`, {
      rules: { files: [{ content }] },
    });
  },
};
