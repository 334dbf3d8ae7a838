import type { Direction } from '../../model/class-transformer/metadata.js';
import type { Slot } from '../../model/codec.js';
import { ModelError } from '../../model/errors.js';
import type { Namer } from '../../model/naming.js';
import type { PropertySchema } from '../../model/schema.js';
import { recordCodec } from '../../model/types/map.js';
import { type Field, isModelCodec } from '../layout.js';
import { type Binding, propertyCodec, scopeFor, transformsOf } from './property-codec.js';

/** The name that a property is stored under. An explicit one is final. */
export function storedNameOf({ name, transformer }: PropertySchema, namer: Namer): string {
  return transformer.storedName ?? namer(name);
}

/** The field for a property that is mapped in one direction at least. */
export function buildField(
  property: PropertySchema,
  { reads, writes }: Pick<Field, 'reads' | 'writes'>,
  namer: Namer,
  binding: Binding,
): Field {
  const { name, kind, initial, transformer, declaration = {} } = property;
  const { field, isId = false, explicitNull = false, aliases = [] } = declaration;
  const { store, options } = binding;
  const codec = propertyCodec(property, binding);
  const stamp = store.serverTimestamp ? declaration.stamp : undefined;
  if (stamp && !codec.holdsServerTime) {
    throw new ModelError(
      `Its type cannot read the server's time in ${store.name}. Use Date or timestampType.`,
    );
  }
  const isTyped = field?.type !== undefined;
  const isComputed = kind === 'getter' || kind === 'method';
  const mayBeUnset = !isTyped || field.optional || isId || explicitNull || isComputed || declaration.stamp;
  const isRequired = !mayBeUnset && initial === undefined;
  // A missing collection reads as empty, but any other required value has to be stored.
  const mustBeStored = isRequired && !codec.empty && !isModelCodec(codec);
  const derives = (direction: Direction): boolean =>
    transformer.expose !== undefined && transformsOf(property, direction, options).length > 0;
  const storedName = storedNameOf(property, namer);
  const hasPlainNames = !(
    name in Object.prototype ||
    storedName in Object.prototype ||
    store.keyProblem(storedName)
  );
  const isSimple = hasPlainNames && kind === 'data' && reads && writes && !isId && stamp !== 'always';
  return {
    name,
    storedName,
    codec: store.pruning && mustBeStored ? store.pruning.refusingEmpty(codec) : codec,
    aliases,
    kind,
    hasPlainNames,
    wellFormed: isSimple ? codec.wellFormed : undefined,
    reads,
    writes,
    isId,
    stamp,
    explicitNull,
    type: field?.type,
    isRequired,
    isEmptyWhenMissing: store.pruning !== undefined && codec.empty !== undefined && !field?.optional,
    derives: { read: derives('read'), write: derives('write') },
    initial,
  };
}

/** The place of the `@Extras` property. */
export function extrasSlot({ name, declaration }: PropertySchema, binding: Binding): Slot {
  const item = scopeFor(name, binding).bind(declaration?.extras?.type ?? Object);
  return { name, storedName: undefined, codec: recordCodec(item) };
}
