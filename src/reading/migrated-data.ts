import type { ModelDescription } from '../contracts/description.js';
import type { Layout } from '../contracts/layout.js';
import type { Walk } from '../contracts/walk.js';
import { type Data, getOwn } from '../values/plain-data.js';

/** A stored map, after the migrations of the class that reads it. */
export interface MigratedData {
  readonly layout: Layout;
  readonly data: Data;
}

/** Migrates a stored map as a read does, and finds its class. Undefined if a step fails. */
export function migratedBy(
  { layout, tag }: ModelDescription,
  stored: Data,
  walk: Walk,
): MigratedData | undefined {
  const data = migratedFor(layout(), stored, walk);
  const picked = data && tag?.codecFor(getOwn(data, tag.field().storedName));
  return data && (picked ? migratedBy(picked.description, data, walk) : { layout: layout(), data });
}

/** A stored map after the migrations of one class. Undefined if a step fails. */
export function migratedFor({ migrator }: Layout, stored: Data, walk: Walk): Data | undefined {
  return migrator ? migrator.apply(stored, walk) : stored;
}
