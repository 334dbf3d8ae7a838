import { expect, it } from 'vitest';
import { compile } from './compile.js';

const IMPORTS = `
  import { collection, doc, type Firestore, setDoc, updateDoc } from 'firebase/firestore';
  import type { Ref } from 'firecodable';
  import { databaseConverter } from 'firecodable/database';
  import { firestoreConverter, repository } from 'firecodable/firestore';
  declare const db: Firestore;
`;

const fields = (count: number, declare: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `f${index}?: ${declare(index)};`).join(' ');
const KINDS = [
  'number',
  'string',
  'Date',
  'string[]',
  'Part',
  'Part[]',
  'Record<string, Part>',
  'Map<string, number>',
];
const PART = 'class Part { count = 0; label?: string }';

const usesOf = (path: string) => `
  const models = firestoreConverter(Model);
  const one = doc(db, 'a/b').withConverter(models);
  setDoc(one, new Model());
  updateDoc(one, models.patch({ count: 1, '${path}': 2 }));
  models.where('${path}', '>', 1);
  models.orderBy('${path}');
  databaseConverter(Model).toDatabase({ count: 1 });
  databaseConverter(Model).patch({ '${path}': 2 });
  const stored = repository(models, collection(db, 'a'));
  stored.update('b', { '${path}': 2 });
  stored.populate([], 'link');
`;

it.for([
  ['has 100 fields', fields(100, (index) => KINDS[index % KINDS.length]!), 'f94.key.count'],
  [
    'refers to itself',
    'next?: Model; all?: Model[]; byName?: Record<string, Model>',
    `${'next.'.repeat(10)}byName.a.count`,
  ],
  ['refers to itself in 20 fields', fields(20, () => 'Model'), 'f0.f1.f2.f3.f19.count'],
] as const)('the types of a model that %s stay cheap', ([, members, path]) => {
  const code = `${IMPORTS} ${PART} class Model { count = 0; link?: Ref<Model>; ${members} } ${usesOf(path)}`;
  const { errorsIn, instantiations } = compile([code]);
  expect(errorsIn(code)).toEqual([]);
  expect(instantiations).toBeLessThan(100_000);
});
