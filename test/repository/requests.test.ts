import { Ref } from 'firecodable';
import { describe, expect, it } from 'vitest';
import { databaseBackend, describeBackends, numbered } from '../support/backends.js';
import * as database from '../support/database-sdks.js';
import { Shop } from '../support/library-models.js';
import { errorOfCode } from '../support/mapping-errors.js';
import { tapDatabase, tapFirestore } from '../support/wiretap.js';
import { Owner, Pet } from './models.js';

const ILLEGAL_IDS = {
  firestore: ['', 'a/b', 'a/b/c', '/', '.', '..', '__a__', '__id__', '__id7a__', 'é'.repeat(751), 7, null],
  database: ['', 'a/b', '/', '.', 'a.b', '#', '$', '[', ']', '\n', 'é'.repeat(385), 7, null],
};

describeBackends('the requests of a repository', ({ kind, link, raw, repository }) => {
  /** Starts to record, and gives the paths under `owners` or `pets` that the SDK has named since. */
  async function recordPaths(): Promise<() => string[]> {
    const tap = await (kind === 'firestore' ? tapFirestore() : tapDatabase());
    return () => ('sent' in tap ? tap.sent() : tap.requests.join()).match(/(owners|pets)(\/\w\d)?/g) ?? [];
  }

  it('are made for a numeric id from Datastore', async () => {
    const { save, get } = repository(Owner, 'owners');
    await save({ id: '__id7__', name: 'Ada' });
    expect(await get('__id7__')).toMatchObject({ id: '__id7__', name: 'Ada' });
  });

  it('are not made for an illegal id', async () => {
    const paths = await recordPaths();
    const { save, get, find, getMany, update, modify, remove } = repository(Owner, 'owners');
    for (const id of ILLEGAL_IDS[kind] as string[]) {
      const owner = { id, name: 'Ada' };
      const requests = [
        get(id),
        find(id),
        getMany(['o1', id]),
        update(id, { name: 'Ada' }),
        modify(id, () => {}),
      ];
      const outcomes = await Promise.allSettled([
        ...requests,
        remove(id),
        remove(owner),
        ...(id === null ? [] : [save(owner)]),
      ]);
      expect(outcomes, id).toEqual(outcomes.map(() => ({ status: 'rejected', reason: errorOfCode('id') })));
    }
    await find('o0');
    expect(paths()).toEqual(['owners/o0']);
  });

  it('are not made for an illegal id in a stored relation, which is saved as it was', async () => {
    const paths = await recordPaths();
    const pets = repository(Pet, 'pets');
    for (const breeder of ILLEGAL_IDS[kind].filter((id) => typeof id === 'string')) {
      await raw.write({ 'pets/p0': { name: 'Rex', breeder } });
      const rex = await pets.get('p0');
      await expect(pets.load(rex.breeder!)).rejects.toThrow(errorOfCode('id'));
      await expect(pets.populate([rex], 'breeder')).rejects.toThrow(errorOfCode('id'));
      await pets.save(rex);
      expect(await raw.read('pets/p0')).toEqual({ name: 'Rex', breeder });
    }
    expect(new Set(paths())).toEqual(new Set(['pets/p0']));
  });

  it('read 10 documents to populate 1,000 models that share 10 owners, and none the second time', async () => {
    const owners = numbered('owners/o', 10, (index) => ({ name: `Owner ${index}` }));
    const ownerOf = (index: number) => ({ owner: link(`owners/o${index % 10}`), breeder: 'o0' });
    await raw.write({
      ...owners,
      ...numbered('pets/', 1000, (index) => ({ name: 'Rex', ...ownerOf(index) })),
    });
    const paths = await recordPaths();
    const pets = repository(Pet, 'pets');
    const all = await pets.populate(await pets.list(), 'owner', 'breeder');
    await pets.populate(all, 'owner');
    await pets.load(all[0]!.owner!);
    await pets.load(Ref.to(all[0]!));
    expect(
      paths()
        .filter((path) => path !== 'pets')
        .sort(),
    ).toEqual(Object.keys(owners));
    expect(all).toHaveLength(1000);
    expect(all.map(({ owner }) => owner?.value?.name)).toEqual(
      all.map(({ id }) => `Owner ${Number(id) % 10}`),
    );
  });

  it('get 1,000 ids in the order asked, and not all at once', async () => {
    await raw.write(numbered('owners/', 900, (index) => ({ name: String(index) })));
    const tap = kind === 'database' ? await tapDatabase() : undefined;
    const ids = Array.from({ length: 1000 }, (_, index) => String((index * 7) % 1000));
    const owners = await repository(Owner, 'owners').getMany(ids);
    expect(owners.map((owner) => owner?.name)).toEqual(ids.map((id) => (Number(id) < 900 ? id : undefined)));
    if (tap) expect(tap.mostAtOnce).toSatisfy((count: number) => count > 1 && count <= 50);
  });

  it('lose no acknowledged update among twenty concurrent modify calls', { timeout: 180_000 }, async () => {
    await raw.write({ 'shops/a': { display_name: 'A', visit_count: 0, unknown: 1 } });
    const { modify } = repository(Shop, 'shops');
    const outcomes = await Promise.allSettled(
      Array.from({ length: 20 }, () => modify('a', (shop) => void shop.visitCount!++)),
    );
    // Under contention an SDK may give up, which it reports.
    const counts = outcomes.flatMap((outcome) =>
      outcome.status === 'fulfilled' ? outcome.value.visitCount! : [],
    );
    expect(counts.length).toBeGreaterThan(1);
    expect(counts.sort((left, right) => left - right)).toEqual(counts.map((_, index) => index + 1));
    expect(await raw.read('shops/a')).toEqual({ display_name: 'A', visit_count: counts.length, unknown: 1 });
  });
});

// One client queues its own transactions, so only two of them make the server refuse a stale one.
describe('two clients of the Realtime Database', () => {
  database.useDatabaseNamespace();

  it('lose none of their concurrent modify calls and increments', async () => {
    await database.raw.write({ 'shops/a': { display_name: 'A', visit_count: 0, unknown: 1 } });
    const changes = [database.web, database.admin].flatMap((sdk) => {
      const { modify, update } = databaseBackend(sdk).repository(Shop, 'shops');
      return Array.from({ length: 10 }, (_, index) =>
        index % 2 === 0
          ? modify('a', (shop) => void shop.visitCount!++)
          : update('a', { visitCount: sdk.increment(1) }),
      );
    });
    await Promise.all(changes);
    expect(await database.raw.read('shops/a')).toEqual({ display_name: 'A', visit_count: 20, unknown: 1 });
  });
});
