import { beforeAll, expect, it } from 'vitest';
import { compile } from './compile.js';

const PRELUDE = `
  import { collection, doc, type Firestore, setDoc, updateDoc } from 'firebase/firestore';
  import { anyOf, constrained, DocumentId, Field, type FieldType, integer, jsonConverter, mapOf } from 'firecodable';
  import { nullable, oneOf, optional, recordOf, ServerTimestamp, type Shape, shape } from 'firecodable';
  import { DocumentInfo, type ValueOf, withFallback } from 'firecodable';
  import { databaseConverter } from 'firecodable/database';
  import { firestoreConverter, repository } from 'firecodable/firestore';
  declare const db: Firestore;
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  enum Day { Mon = 'mon', Tue = 'tue' }
  class Pet { legs = 4 }
  const Address = shape({ city: String, zip: optional(String) });
  const places = firestoreConverter(shape({ to: anyOf(String, Address), hours: recordOf(Number, { keys: oneOf(Day) }) }))`;

const INFERRED: [type: string, value: string][] = [
  ['Address', '{ city: string; zip?: string }'],
  ['shape({ pet: () => Pet, all: [Address] })', '{ pet: Pet; all: { city: string; zip?: string }[] }'],
  ['shape({ id: DocumentId, at: ServerTimestamp })', '{ id?: string; at?: Date }'],
  ['shape({ id: DocumentId(), at: ServerTimestamp({ always: true }) })', '{ id?: string; at?: Date }'],
  [
    "shape({ a: Field(Date, { name: 'b' }), c: Field(integer, { optional: true }) })",
    '{ a: Date; c?: number }',
  ],
  ['shape({ isbn: nullable(String) })', '{ isbn: string | null }'],
  ['anyOf(String, [Number], Pet)', 'string | number[] | Pet'],
  ['constrained([String], { maxLength: 2 })', 'string[]'],
  ["withFallback(oneOf('a', 'b'), 'b')", "'a' | 'b'"],
  ['mapOf(Date, { keys: integer })', 'Map<number, Date>'],
  ['recordOf(Number, { keys: oneOf(Day) })', 'Partial<Record<Day, number>>'],
];
const inference = ([type, value]: [string, string]) =>
  `{ const type = ${type}; const same: Same<ValueOf<typeof type>, ${value}> = true }`;
const member = (text: string) => `{ class Self { ${text} } }`;

const RIGHT = [
  ...INFERRED.map(inference),
  member('@Field(anyOf(String, Address)) to!: string | ValueOf<typeof Address>'),
  member('@Field(nullable(String)) isbn: string | null = null'),
  member('@Field(recordOf(Number, { keys: oneOf(Day) })) hours!: Record<Day, number>'),
  member('@Field(recordOf(Number, { keys: oneOf(Day) })) hours: Partial<Record<Day, number>> = {}'),
  member(
    '@Field(constrained(recordOf(Number, { keys: oneOf(Day) }), { minLength: 1 })) hours!: Partial<Record<Day, number>>',
  ),
  '{ interface Node { next?: Node } const Node: Shape<Node> = shape({ next: optional(() => Node) }) }',
  '{ interface Node { all: Node[] } const Node: Shape<Node> = shape({ all: [() => Node] }) }',
  '{ type Tree = string | Tree[]; const Tree: FieldType<Tree> = anyOf(String, [() => Tree]) }',
  "places.patch({ 'to.city': 'Leeds', 'hours.mon': 8 })",
  "firestoreConverter(shape({ all: recordOf(String, { keys: integer }) })).patch({ 'all.7': 'a' })",
  "places.where('to', '==', 'home')",
  "{ const Note = shape({ ref: DocumentInfo('ref') }); const note: ValueOf<typeof Note> = { ref: doc(db, 'a/b') }; const path: string | undefined = note.ref?.path; note.ref as ReturnType<typeof doc> }",
  "jsonConverter(Address).fill({ city: 'a' }, '{}')",
];

const WRONG: [statement: string, sentence: string][] = [
  [
    member('@Field(anyOf(String, Number)) value!: string'),
    '["@Field reads", string | number, "but the property is declared as", string]',
  ],
  [member('@Field(Address) value!: Pet'), 'but the property is declared as", Pet]'],
  [member('@Field(constrained(String, { maxLength: 1 })) value!: number'), '["@Field reads", string,'],
  [
    member('@Field(mapOf(Date, { keys: integer })) value!: Map<string, Date>'),
    '["@Field reads", Map<number, Date>,',
  ],
  ['constrained(String, { min: 1 })', 'min does not suit this type'],
  ['constrained(Number, { pattern: /a/ })', 'pattern does not suit this type'],
  ['constrained(Date, { maxLength: 1 })', 'maxLength does not suit this type'],
  ["withFallback(oneOf('a', 'b'), 'c')", `'"c"' is not assignable to parameter of type`],
  ['shape({ address: { city: String } })', "'city' does not exist in type"],
  [
    "jsonConverter(Address).fromJson('{}').town",
    "Property 'town' does not exist on type '{ city: string; zip?: string",
  ],
  ["places.patch({ 'to.town': 'Leeds' })", 'to.town is not a property path of the model'],
  ["places.patch({ 'hours.sun': 8 })", 'hours.sun is not a property path of the model'],
];

let checked: ReturnType<typeof compile>;
beforeAll(() => {
  checked = compile([PRELUDE, ...RIGHT, ...WRONG.map(([statement]) => statement)]);
  expect(checked.errorsIn(PRELUDE)).toEqual([]);
}, 120_000);

it.each(RIGHT)('%s compiles', (statement) => {
  expect(checked.errorsIn(statement)).toEqual([]);
});

it.each(WRONG)('%s is refused with a short sentence', (statement, sentence) => {
  const message = checked.errorsIn(statement).join('\n');
  expect(message).toContain(sentence);
  expect(message.length).toBeLessThan(350);
});

it('keeps the types of a shape with 100 entries cheap', () => {
  const kinds = [
    'String',
    'optional(Date)',
    'anyOf(String, Address)',
    'constrained([Address], { maxLength: 3 })',
    "withFallback(oneOf('a', 'b'), 'b')",
    'recordOf(Address, { keys: oneOf(Day) })',
    'nullable(Address)',
  ];
  const entries = Array.from({ length: 100 }, (_, index) => `f${index}: ${kinds[index % kinds.length]}`);
  const code = `${PRELUDE};
    const Model = shape({ ${entries.join(', ')} });
    declare const value: ValueOf<typeof Model>;
    const models = firestoreConverter(Model);
    const one = doc(db, 'a/b').withConverter(models);
    setDoc(one, value);
    updateDoc(one, models.patch({ f0: 'a', 'f96.mon.city': 'b' }));
    models.where('f93.city', '>', 'a');
    databaseConverter(Model).patch({ 'f96.mon.city': 'b' });
    repository(models, collection(db, 'a')).update('b', { 'f97.zip': 'c' })`;
  const { errorsIn, instantiations } = compile([code]);
  expect(errorsIn(code)).toEqual([]);
  expect(instantiations).toBeLessThan(100_000);
});
