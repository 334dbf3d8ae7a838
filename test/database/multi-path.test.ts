import { Field, integer, ServerTimestamp } from 'firecodable';
import { expect, it } from 'vitest';
import { describeDatabase, raw } from '../support/database-sdks.js';
import { errorOfCode } from '../support/mapping-errors.js';

class User {
  @Field(integer, { name: 'n', aliases: ['count'] }) posts!: number;
  @ServerTimestamp({ always: true }) at?: Date;
}

describeDatabase('a patch with at', (sdk) => {
  const users = sdk.databaseConverter(User);

  it('joins others in one update, with its stamps and deleted aliases', async () => {
    await raw.write({ users: { ada: { count: 1, note: 'kept' }, bob: { n: 1 } } });
    await sdk.update(sdk.ref('app').root, {
      ...users.patch({ posts: 5 }, { at: 'users/ada' }),
      ...users.patch({ posts: sdk.increment(1) }, { at: '/users/bob' }),
    });
    const at = expect.any(Number);
    expect(await raw.read('users')).toEqual({ ada: { n: 5, note: 'kept', at }, bob: { n: 2, at } });
  });

  it.for(['', 'users/', 'users//ada', 'users/a.b', 7, undefined])('refuses %j', (at) => {
    expect(() => users.patch({ posts: 1 }, { at: at as never })).toThrow(errorOfCode('path'));
  });

  it('is left out by map, and by empty options', () => {
    const plain = users.patch({ posts: 1 });
    expect([{ posts: 1 }].map(users.patch<'posts'>)).toEqual([plain]);
    expect(users.patch({ posts: 1 }, {})).toEqual(plain);
    expect(users.patch({ posts: 1 }, null as never)).toEqual(plain);
  });
});
