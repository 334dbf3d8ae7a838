import * as v1 from 'firebase-functions/v1';
import * as v2 from 'firebase-functions/v2/database';
import { describe, expect, it } from 'vitest';
import { callDatabaseTrigger } from '../../emulator/database-events.js';

type Snapshot = v2.DataSnapshot;
const one = (data: Snapshot, params: object) => [params, data.key, data.val()];
const both = (data: v1.Change<Snapshot>, params: object) => [params, data.before.val(), data.after.val()];

const pattern = 'users/{id}';
const generations = {
  v1: {
    create: v1.database.ref(pattern).onCreate((data, { params }) => one(data, params)),
    update: v1.database.ref(pattern).onUpdate((data, { params }) => both(data, params)),
    remove: v1.database.ref(pattern).onDelete((data, { params }) => one(data, params)),
    write: v1.database.ref(pattern).onWrite((data, { params }) => both(data, params)),
  },
  v2: {
    create: v2.onValueCreated(pattern, ({ data, params }) => one(data, params)),
    update: v2.onValueUpdated(pattern, ({ data, params }) => both(data, params)),
    remove: v2.onValueDeleted(pattern, ({ data, params }) => one(data, params)),
    write: v2.onValueWritten(pattern, ({ data, params }) => both(data, params)),
  },
};

describe.each(Object.entries(generations))(
  'callDatabaseTrigger with %s',
  (_, { create, update, remove, write }) => {
    const path = '/users/ada';
    const params = { id: 'ada' };
    const before = { same: 1, gone: true, tags: ['a', 'b'], home: { city: 'London', zip: 1 } };
    const after = { same: 1, tags: ['c'], home: { city: 'Paris' }, added: 0 };

    it('delivers each kind of change', async () => {
      expect(await callDatabaseTrigger(create, { path, after })).toEqual([params, 'ada', after]);
      expect(await callDatabaseTrigger(update, { path, before, after })).toEqual([params, before, after]);
      expect(await callDatabaseTrigger(remove, { path, before })).toEqual([params, 'ada', before]);
      expect(await callDatabaseTrigger(write, { path, after })).toEqual([params, null, after]);
      expect(await callDatabaseTrigger(write, { path, before })).toEqual([params, before, null]);
    });

    it('refuses an event that the function would never get', async () => {
      await expect(callDatabaseTrigger(create, { path, before, after })).rejects.toThrow(
        'when data is updated',
      );
      await expect(callDatabaseTrigger(write, { path, before, after: before })).rejects.toThrow(
        'stays the same',
      );
    });
  },
);
