import * as sdk from 'firebase/database';
import { describe, expect, it } from 'vitest';
import { databaseCollection } from '../../src/database/collection.js';
import { databaseStore } from '../../src/database/store.js';
import { Mapper } from '../../src/mapper/mapper.js';
import { atFirst, relayDatabase } from '../support/database-relay.js';
import { raw, useDatabaseNamespace, web } from '../support/database-sdks.js';
import { Shop } from '../support/library-models.js';

const change = (key: string, value: unknown) => ({ key, path: [key], value });
const moveCount = (stored: any) => [change('count', stored.cnt), change('cnt', null)];

function addOneAfter(prepare: typeof moveCount): Promise<boolean> {
  const { updateAfter } = databaseCollection(new Mapper(Shop, {}, databaseStore), web.ref('shops'), {
    newId: () => null,
    get: (path) => sdk.get(web.ref(path)),
    list: () => sdk.get(web.ref('shops')),
    set: (path, data) => sdk.set(web.ref(path), data),
    update: (path, data) => sdk.update(web.ref(path), data),
    listen: (path, next, error) => sdk.onValue(web.ref(path), next, error),
    transact: (path, attempt) => sdk.runTransaction(web.ref(path), attempt, { applyLocally: false }),
  });
  return updateAfter('shops/a', prepare, [change('count', sdk.increment(1))]);
}

describe('updateAfter in the Realtime Database', () => {
  useDatabaseNamespace();

  it('adds an increment to the value that was prepared', async () => {
    await raw.write({ 'shops/a': { cnt: 41 } });
    expect([await addOneAfter(moveCount), await raw.read('shops/a')]).toEqual([true, { count: 42 }]);
  });

  it('prepares again when another client writes first', async () => {
    await raw.write({ 'shops/a': { cnt: 41 } });
    (await relayDatabase()).onRequest = atFirst('p', () => raw.write({ 'shops/a/cnt': 99 }));
    await addOneAfter(moveCount);
    expect(await raw.read('shops/a')).toEqual({ count: 100 });
  });

  it('writes nothing if the child is absent, or preparing throws', async () => {
    expect([await addOneAfter(moveCount), await raw.read('shops')]).toEqual([false, null]);
    await raw.write({ 'shops/a': { cnt: 41 } });
    const fail = () => {
      throw new Error('Not now');
    };
    await expect(addOneAfter(fail)).rejects.toThrow('Not now');
    expect(await raw.read('shops/a')).toEqual({ cnt: 41 });
  });
});
