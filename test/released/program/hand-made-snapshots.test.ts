import { databaseConverter } from 'firecodable/database';
import { firestoreConverter } from 'firecodable/firestore/admin';
import { expect, it } from 'vitest';
import { Author } from './library.js';
import { plain } from './plain.js';

// A program's own unit tests make snapshots like these, with only the members that the released types ask for.

const ADA = { id: 'ada', name: 'Ada' };

it('reads a hand-made Firestore snapshot', () => {
  const { fromSnapshot, listFromSnapshot } = firestoreConverter(Author);
  const document = { id: 'ada', ref: { path: 'authors/ada' }, data: () => ({ name: 'Ada' }) };
  expect(plain([fromSnapshot(document), listFromSnapshot({ docs: [document] })])).toEqual([ADA, [ADA]]);
});

it('reads a hand-made Realtime Database snapshot', () => {
  const { fromSnapshot, listFromSnapshot } = databaseConverter(Author);
  const parent = { key: 'authors', parent: { key: null, parent: null } };
  const child = {
    key: 'ada',
    ref: { key: 'ada', parent },
    val: () => ({ name: 'Ada' }),
    forEach: () => false,
  };
  const list = listFromSnapshot({
    key: 'authors',
    ref: parent,
    val: () => ({ ada: child.val() }),
    forEach: (visit) => visit(child),
  });
  expect(plain([fromSnapshot(child), list])).toEqual([ADA, [ADA]]);
});
