import { Exclude, Expose, instanceToPlain, plainToInstance, Type } from 'class-transformer';
import { create, DocumentId, Field, Ignore, mapOf, setOf } from 'firecodable';
import { describe, expect, it } from 'vitest';
import { databases, json, stores } from '../support/stores.js';

const day = new Date('2024-03-05T00:00:00Z');

class Photo {
  @Expose({ name: 'file_name' }) fileName!: string;
}

describe.each(stores)('a class-transformer model in $name', (store) => {
  it('has its renames, nested types, dates, sets and maps', async () => {
    class Album {
      @Type(() => Photo) cover!: Photo;
      @Type(() => Photo) photos!: Photo[];
      @Type(() => Date) taken!: Date;
      @Type(() => Photo) starred = new Set<Photo>();
      @Type(() => Photo) byPlace = new Map<string, Photo>();
    }
    const [raw, photo] = [{ file_name: 'a.png' }, create(Photo, { fileName: 'a.png' })];
    const stored = {
      cover: raw,
      photos: [raw],
      taken: store.date(day),
      starred: [raw],
      byPlace: { rome: raw },
    };
    const album = create(Album, {
      cover: photo,
      photos: [photo],
      taken: day,
      starred: new Set([photo]),
      byPlace: new Map([['rome', photo]]),
    });
    expect(await store.map(Album).read(stored)).toStrictEqual(album);
    expect(store.map(Album).write(album)).toStrictEqual(stored);
  });

  class Account {
    name?: string;
    @Expose({ groups: ['admin'] }) email?: string;
    @Expose({ since: 2, until: 3 }) avatar?: string;
  }
  const account = { name: 'Ada', email: 'a@b.c', avatar: 'x' };

  it.each([
    [{}, ['name', 'avatar']],
    [{ groups: ['admin'] }, ['name', 'email', 'avatar']],
    [{ groups: ['guest'], version: 1 }, ['name']],
    [{ version: 2 }, ['name', 'avatar']],
    [{ version: 3 }, ['name']],
  ])('shows %j the properties %j', async (options, properties) => {
    const visible = Object.fromEntries(Object.entries(account).filter(([key]) => properties.includes(key)));
    expect(await store.map(Account, options).read(account)).toEqual(visible);
    expect(store.map(Account, options).write(create(Account, account))).toStrictEqual(visible);
    expect(await store.map(Account, options).resave(account)).toStrictEqual(account);
  });

  it('writes exposed getters and methods, and does not read them', async () => {
    class Person {
      first = '';
      @Expose() get initial(): string {
        return this.first.charAt(0);
      }
      @Expose({ name: 'loud' }) shout(): string {
        return this.first.toUpperCase();
      }
    }
    const written = await store.map(Person).resave({ first: 'Ada', initial: 'stale', loud: 'stale' });
    expect(written).toStrictEqual({ first: 'Ada', initial: 'A', loud: 'ADA' });
  });

  it('maps only what is exposed under a class-level @Exclude', async () => {
    @Exclude()
    class Session {
      @DocumentId id?: string;
      @Expose() user?: string;
      @Field(Number) hits!: number;
      token = 'local';
    }
    const session = await store.map(Session).read({ user: 'Ada', hits: 1, token: 'stored' });
    expect(session).toEqual({ id: store.id, user: 'Ada', hits: 1, token: 'local' });
    expect(store.map(Session).write(create(Session, { user: 'Ada', hits: 1 }))).toEqual({
      user: 'Ada',
      hits: 1,
    });
  });

  it.each([false, true])('follows a discriminator (keepDiscriminatorProperty: %s)', async (keep) => {
    class Portrait extends Photo {}
    class Landscape extends Photo {}
    const subTypes = [
      { name: 'portrait', value: Portrait },
      { name: 'landscape', value: Landscape },
    ];
    class Wall {
      @Type(() => Photo, { discriminator: { property: 'shape', subTypes }, keepDiscriminatorProperty: keep })
      photos!: Photo[];
    }
    const stored = { photos: subTypes.map(({ name }) => ({ shape: name, file_name: 'x' })) };
    const wall = await store.map(Wall).read(stored);
    expect(wall.photos).toEqual([expect.any(Portrait), expect.any(Landscape)]);
    expect('shape' in wall.photos[0]!).toBe(keep);
    expect(store.map(Wall).write(wall)).toStrictEqual(stored);
    const fresh = { photos: [create(Landscape, { fileName: 'x' })] };
    expect(store.map(Wall).write(fresh)).toStrictEqual({ photos: stored.photos.slice(1) });
  });

  it('gives a @Type function the object, to choose a class by', async () => {
    class Clip {}
    class Post {
      @Type((help) => (help?.object.kind === 'photo' ? Photo : Clip)) media!: object;
    }
    const posts = store.map(Post);
    const classes = [];
    for (const kind of ['photo', 'clip', 'photo', 'clip']) {
      classes.push((await posts.read({ kind, media: { a: 1 } })).media.constructor);
    }
    expect(classes).toEqual([Photo, Clip, Photo, Clip]);
  });

  it('refuses a class that a @Type function chooses wrongly each time, and goes on to read the others', async () => {
    class Post {
      @Type((help) => (help?.object.kind === 'photo' ? Photo : URL)) media!: object;
    }
    const posts = store.map(Post);
    const read = (kind: string) => posts.read({ kind, media: { a: 1 } });
    await expect(read('link')).rejects.toThrow('A URL cannot be stored as a map.');
    await expect(read('link')).rejects.toThrow('A URL cannot be stored as a map.');
    expect((await read('photo')).media).toBeInstanceOf(Photo);
  });

  it('writes each instance in an untyped property by its own class', () => {
    class Clip {
      fileName = 'b.mov';
    }
    class Post {
      media: unknown;
    }
    const pair = [create(Photo, { fileName: 'a.png' }), new Clip()];
    const stored = [{ file_name: 'a.png' }, { fileName: 'b.mov' }];
    expect(store.map(Post).write({ media: [...pair, ...pair] })).toEqual({ media: [...stored, ...stored] });
  });
});

it.each(databases)('does not show JSON what a group hid in $name', async (store) => {
  class Account {
    @Expose({ groups: ['admin'] }) email?: string;
  }
  expect(json.map(Account).write(await store.map(Account).read({ email: 'a@b.c' }))).toEqual({});
});

describe('class-transformer sees our decorators', () => {
  it('renames, nested classes and exclusions', async () => {
    class Album {
      @Field(String, { name: 'album_title' }) title!: string;
      @Field(Photo) cover!: Photo;
      @Field([() => Photo]) photos!: Photo[];
      @Field(setOf(Photo)) starred!: Set<Photo>;
      @Field(mapOf(Photo)) byPlace!: Map<string, Photo>;
      @Field(Date) taken!: Date;
      @Ignore cache = 'local';
    }
    const raw = { file_name: 'a.png' };
    const plain = { album_title: 'x', cover: raw, photos: [raw], starred: [raw], byPlace: { rome: raw } };
    const data = { ...plain, taken: day.toISOString(), cache: 'stored' };
    const album = plainToInstance(Album, data);
    expect(album).toStrictEqual(await json.map(Album).read({ ...plain, taken: data.taken }));
    expect(instanceToPlain(album)).toEqual({ ...plain, taken: day });
  });

  it('merged with its own @Expose, in either order', async () => {
    class Account {
      @Expose({ groups: ['admin'] }) @Field(String, { name: 'a', optional: true }) first?: string;
      @Field(String, { name: 'b', optional: true }) @Expose({ groups: ['admin'] }) second?: string;
      @Expose({ name: 'c' }) @Field(Photo) third!: Photo;
      @Field(Photo) @Expose({ name: 'd' }) fourth!: Photo;
    }
    const [open, photo] = [
      { c: { file_name: 'x' }, d: { file_name: 'x' } },
      create(Photo, { fileName: 'x' }),
    ];
    const plain = { a: '1', b: '2', ...open };
    const all = create(Account, { first: '1', second: '2', third: photo, fourth: photo });
    expect(plainToInstance(Account, plain, { groups: ['admin'] })).toStrictEqual(all);
    expect(await json.map(Account, { groups: ['admin'] }).read(plain)).toStrictEqual(all);
    expect(instanceToPlain(all)).toEqual(open);
    expect(json.map(Account).write(all)).toEqual(open);
  });

  it('without losing an initial value, or what a parent class exposes to a group', () => {
    class Parent {
      @Expose({ groups: ['admin'] }) secret?: string;
    }
    class Child extends Parent {
      @Field(String, { optional: true }) override secret?: string = undefined;
      @Field(Number) level = 1;
    }
    expect(plainToInstance(Child, {}).level).toBe(1);
    expect(instanceToPlain(create(Child, { secret: 'x' }))).toEqual({ level: 1 });
    expect(json.map(Child).write({ secret: 'x' })).toEqual({ level: 1 });
  });
});
