import type { Slot } from '../contracts/description.js';
import { KeySet } from '../contracts/key-set.js';
import { keysOf, type Layout, type MappedField } from '../contracts/layout.js';
import { appliesTo, type Direction } from '../declaring/class-transformer/metadata.js';
import { namerFor } from '../declaring/naming.js';
import type { ConverterOptions } from '../declaring/options.js';
import { type PropertySchema, propertySchemaOf, type Schema, schemaOf } from '../declaring/schema.js';
import { ModelError } from '../errors/errors.js';
import type { Constructor } from '../values/classes.js';
import { isAbsent } from '../values/plain-data.js';
import { buildField, extrasSlot, storedNameOf } from './build-field.js';
import { type Binding, scopeFor } from './property-codec.js';

/** The properties of a class, with the one that the `id` option names marked as if it had `@DocumentId`. */
export function propertiesOf(model: Constructor, { id, construct }: ConverterOptions): Schema {
  const schema = schemaOf(model, construct !== undefined);
  if (id === undefined || schema.properties.some(({ declaration }) => declaration?.isId)) return schema;
  const property = schema.properties.find(({ name }) => name === id) ?? propertySchemaOf(model, id);
  const others = schema.properties.filter((other) => other !== property);
  return {
    ...schema,
    properties: [{ ...property, declaration: { ...property.declaration, isId: true } }, ...others],
  };
}

/** Lays a class out for one store. Whatever is wrong with the class is thrown here, as a `ModelError`. */
export function buildLayout(binding: Binding): Layout {
  const { model, document, store, options } = binding;
  const schema = propertiesOf(model, options);
  const namer = namerFor(options.naming);
  const isOpen = isOpenUnder(model, schema, options);

  const fields: MappedField[] = [];
  const extras: Slot[] = [];
  for (const property of schema.properties) {
    const [reads, writes] = [
      isMapped(property, 'read', schema, isOpen, options),
      isMapped(property, 'write', schema, isOpen, options),
    ];
    if (!reads && !writes) continue;
    explaining(model, property.name, () => {
      if (property.declaration?.extras) extras.push(extrasSlot(property, binding));
      else fields.push(buildField(property, { reads, writes }, namer, binding));
    });
  }

  // A setter comes last, so that a stale copy in its backing field does not overwrite what it set.
  const hasSetter = (field: MappedField): number => Number(field.kind !== 'data');
  const readers = fields
    .filter((field) => field.reads)
    .sort((left, right) => hasSetter(left) - hasSetter(right));
  const writers = fields.filter((field) => field.writes);
  checkStoredNames(model, readers);
  checkStoredNames(model, writers);
  const ids = fields.filter((field) => field.isId);
  return {
    model,
    document,
    store,
    options,
    namer,
    readers,
    writers,
    defaulted: writers.filter((field) => isDefaulted(field, binding)),
    fieldsByName: new Map(fields.map((field) => [field.name, field])),
    readKeys: new KeySet(readers.flatMap(keysOf)),
    propertyNames: new KeySet(schema.properties.map(({ name }) => name)),
    propertyKeys: new Set([
      ...schema.properties
        .filter((each) => !each.declaration?.extras)
        .map((each) => storedNameOf(each, namer)),
      ...fields.flatMap(keysOf),
    ]),
    id: atMostOne(model, ids, '@DocumentId'),
    extras: atMostOne(model, extras, '@Extras'),
    otherProperties: schema.excludesByDefault ? 'ignored' : isOpen ? 'field' : 'error',
    untyped: scopeFor('', binding).bind(Object),
  };
}

function isDefaulted(field: MappedField, { store, options }: Binding): boolean {
  const { initial, stamp, explicitNull, derives, reads, isId, emptyWhenMissing } = field;
  const isFilled =
    !isAbsent(initial) || stamp !== undefined || derives.read || options.construct !== undefined;
  return !emptyWhenMissing && (isFilled || (explicitNull && store.holdsEmptyValues) || (!reads && !isId));
}

function isOpenUnder(model: Constructor, schema: Schema, options: ConverterOptions): boolean {
  const { unknownFields = 'keep', looseKeys } = options;
  if (!['keep', 'drop', 'error'].includes(unknownFields)) {
    throw new ModelError("unknownFields must be 'keep', 'drop' or 'error'.");
  }
  if (schema.isDeclared || schema.properties.some(({ declaration }) => declaration?.extras)) return false;
  if (unknownFields === 'keep' && !looseKeys) return true;
  if (schema.properties.length > 0) return false;
  throw new ModelError(
    `${model.name} shows no property, so unknownFields and looseKeys have nothing to go by. Declare them with @Field.`,
  );
}

function isMapped(
  { kind, declaration, transformer }: PropertySchema,
  direction: Direction,
  schema: Schema,
  isOpen: boolean,
  options: ConverterOptions,
): boolean {
  if (declaration?.ignored || transformer.excluded[direction] || !appliesTo(transformer.expose, options)) {
    return false;
  }
  const isAskedFor = declaration !== undefined || transformer.exposed[direction];
  if (kind === 'data') return isAskedFor || !schema.excludesByDefault;
  if (direction === 'write') return isAskedFor && kind !== 'setter';
  // As in class-transformer, a stored key reaches a setter that nothing exposes.
  const hasSetter = kind === 'accessor' || kind === 'setter';
  return hasSetter && (isAskedFor || (isOpen && !schema.excludesByDefault));
}

function explaining(model: Constructor, property: string, build: () => void): void {
  try {
    build();
  } catch (cause) {
    if (!(cause instanceof ModelError)) throw cause;
    throw new ModelError(`${model.name}.${property}: ${cause.message}`, { cause: cause.cause });
  }
}

function checkStoredNames(model: Constructor, fields: readonly MappedField[]): void {
  const owners = new Map<string, MappedField>();
  for (const field of fields) {
    for (const key of keysOf(field)) {
      const owner = owners.get(key);
      if (owner) {
        throw new ModelError(
          `${model.name}.${owner.name} and ${model.name}.${field.name} are both stored as "${key}". ` +
            'Give one of them another name or alias.',
        );
      }
      owners.set(key, field);
    }
  }
}

function atMostOne<Item extends Slot>(
  model: Constructor,
  slots: readonly Item[],
  decorator: string,
): Item | undefined {
  if (slots.length < 2) return slots[0];
  const names = slots.map(({ name }) => name).join(' and ');
  throw new ModelError(`${model.name} has ${decorator} on ${names}. Keep one.`);
}
