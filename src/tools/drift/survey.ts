import type { Codec, EntryKey } from '../../contracts/codec.js';
import type { ConstrainedDescription, ModelDescription } from '../../contracts/description.js';
import { fastPathOf, tagsOf } from '../../contracts/inspect.js';
import type { MappedField } from '../../contracts/layout.js';
import type { Walk } from '../../contracts/walk.js';
import { safely } from '../../errors/results.js';
import { storedMapOf } from '../../field-types/collections/entries.js';
import { holdsMoreThanPair } from '../../field-types/sdk/pairs.js';
import type { Mapper } from '../../mapper/mapper.js';
import { reread } from '../../origin/compare.js';
import { isEqual } from '../../origin/equality.js';
import { migratedBy, type MigratedData } from '../../reading/migrated-data.js';
import { findKey, otherKeysOf } from '../../reading/stored-keys.js';
import { narrowed } from '../../values/numbers.js';
import { type Data, getOwn, isAbsent, isArray, isObject, setOwn } from '../../values/plain-data.js';
import { ANY_ITEM, ANY_KEY, type GeneralStep, generalStepsOf, spellGeneralPath } from '../general-path.js';
import type { Found } from '../sources/source.js';
import { hasDefault, storedDefaultOf } from './defaults.js';
import type { Note } from './findings.js';

/** What one document holds that its model would store differently, or not at all. */
export interface Surveyed {
  readonly notes: readonly Note[];
  /** Those of the notes that `data` mends. */
  readonly mended: readonly Note[];
  /** The document with its own names and forms. It shares all unchanged parts with the stored one. */
  readonly data: unknown;
}

/** Reads a document with the real mapper, and then looks at what the read had to make up for. */
export function survey(mapper: Mapper, document: Found, fill = false): Surveyed {
  const { error } = safely(() => mapper.readDocument(document));
  if (error) {
    const notes = error.issues.map(({ path, message }): Note => {
      return {
        kind: 'unreadable',
        path: spellGeneralPath(generalStepsOf(mapper.codec, path)),
        example: message,
      };
    });
    return { notes, mended: [], data: document.data };
  }
  const surveyor = new Surveyor(mapper.walk('read', document), fill);
  const data = surveyor.value(mapper.codec, document.data, document.id);
  return { notes: surveyor.notes, mended: surveyor.mended, data };
}

/** One pass over readable data, by the descriptions of its types. Each method gives the data, or a mended copy. */
class Surveyor {
  readonly notes: Note[] = [];
  readonly mended: Note[] = [];
  private readonly path: GeneralStep[] = [];

  constructor(
    private readonly walk: Walk,
    private readonly fill: boolean,
  ) {}

  value(codec: Codec, stored: unknown, key?: EntryKey): unknown {
    if (stored === undefined || fastPathOf(codec)?.isStored(stored)) return stored;
    const { description } = codec;
    const { walk } = this;
    switch (description.kind) {
      case 'nullable':
        return stored === null ? stored : this.value(description.inner, stored, key);
      case 'oneOrMany':
        return isArray(stored)
          ? this.entries(codec, stored, ANY_ITEM)
          : this.value(description.inner, stored, key);
      case 'constrained': {
        const example = brokenLimitIn(description, reread(description.inner, stored, walk, key));
        if (example) this.note({ kind: 'constraint', example });
        return this.value(description.inner, stored, key);
      }
      case 'fallback':
        if (reread(description.inner, stored, walk, key) !== undefined) {
          return this.value(description.inner, stored, key);
        }
        this.note({ kind: 'fallback' });
        return stored;
      case 'union': {
        const member = description.readerOf(stored, walk, key);
        return member ? this.value(member, stored, key) : stored;
      }
      case 'list':
        return this.entries(description.item, stored, ANY_ITEM);
      case 'map':
        return this.entries(description.item, stored, ANY_KEY);
      case 'model':
        return this.model(description, stored, key);
      case 'single':
        return description.holds === 'time' ? this.time(codec, stored) : stored;
      default:
        return stored;
    }
  }

  private entries(item: Codec, stored: unknown, step: GeneralStep): unknown {
    if (!isObject(stored)) return stored;
    let copy: Data | undefined;
    this.path.push(step);
    for (const [key, value] of Object.entries(stored)) {
      const mended = value === null ? value : this.value(item, value, step === ANY_KEY ? key : undefined);
      if (Object.is(mended, value)) continue;
      copy ??= isArray(stored) ? (stored.slice() as unknown as Data) : { ...stored };
      setOwn(copy, key, mended);
    }
    this.path.pop();
    return copy ?? stored;
  }

  private time(codec: Codec, stored: unknown): unknown {
    const value = reread(codec, stored, this.walk);
    const own = value && this.walk.aside('query', (aside) => codec.write(value, aside));
    // Between two numbers, only a fraction that a Date cannot hold would change.
    const isOwn = isEqual(own, stored) || (typeof own === 'number' && typeof narrowed(stored) === 'number');
    if (own === undefined || isOwn) return stored;
    const isMended = !holdsMoreThanPair(stored);
    this.note({ kind: 'date-form' }, isMended);
    return isMended ? own : stored;
  }

  private model(description: ModelDescription, stored: unknown, key: EntryKey): unknown {
    const map = storedMapOf(stored, this.walk);
    const migrated = map && migratedBy(description, map, this.walk);
    if (!migrated) return stored;
    const { layout, data } = migrated;
    const edits = new Map<string, unknown>();
    const otherKeys = otherKeysOf(layout, data);
    for (const field of layout.readers) {
      if ((field.isId && key !== undefined) || field.isTransient) continue;
      if (data === map && field.fastPath?.isStored(data[field.storedName])) continue;
      this.path.push(field.name);
      if (getOwn(data, field.storedName) !== undefined && !Object.hasOwn(map, field.storedName)) {
        this.note({ kind: 'old-key' }, true);
      }
      this.field(field, findKey(field, layout, data, otherKeys, this.walk), migrated, edits);
      this.path.pop();
    }
    for (const tag of otherKeys ? tagsOf(description) : []) otherKeys?.delete(tag.field().storedName);
    for (const otherKey of otherKeys ?? []) this.other(otherKey, migrated, edits);
    if (data === map && edits.size === 0) return stored;
    return Object.fromEntries(
      [...new Map([...Object.entries(data), ...edits])].filter(([, value]) => value !== undefined),
    );
  }

  /** `found` is the key that the field is read from. An edit to undefined removes a key. */
  private field(
    field: MappedField,
    found: string | undefined,
    { layout, data }: MigratedData,
    edits: Map<string, unknown>,
  ): void {
    if (found === undefined) {
      if (!hasDefault(field, layout)) return;
      const filled = this.fill ? storedDefaultOf(field, layout, this.walk) : undefined;
      this.note({ kind: 'missing-default' }, filled !== undefined);
      if (filled !== undefined) edits.set(field.storedName, filled);
      return;
    }
    const stored = data[found];
    const mended = stored === null && !field.needsValue ? stored : this.value(field.codec, stored);
    if (found !== field.storedName) {
      this.note({ kind: 'alias' }, true);
      edits.set(found, undefined).set(field.storedName, mended);
    } else if (!Object.is(mended, stored)) edits.set(found, mended);
  }

  private other(key: string, { layout, data }: MigratedData, edits: Map<string, unknown>): void {
    const { extras, migrator } = layout;
    // Its step has run, and made nothing of it.
    if (data[key] !== null && migrator?.isDue(key, data)) {
      this.path.push(key);
      this.note({ kind: 'unknown-field', example: 'Its migration makes nothing of it, so it stays.' });
      this.path.pop();
    }
    if (layout.propertyKeys.has(key) || layout.hides(key) || layout.otherProperties === 'field') return;
    this.path.push(extras?.name ?? key);
    const entry = { [key]: data[key] };
    const mended = extras ? (this.value(extras.codec, entry) as Data) : entry;
    if (!extras) this.note({ kind: 'unknown-field' });
    else if (mended !== entry) edits.set(key, mended[key]);
    this.path.pop();
  }

  private note({ kind, example }: Omit<Note, 'path'>, isMended = false): void {
    const path = spellGeneralPath(this.path);
    const note = example === undefined ? { kind, path } : { kind, path, example };
    this.notes.push(note);
    if (isMended) this.mended.push(note);
  }
}

function brokenLimitIn({ problemOf }: ConstrainedDescription, value: unknown): string | undefined {
  const problem = isAbsent(value) ? undefined : problemOf(value);
  return problem && `It ${problem}`;
}
