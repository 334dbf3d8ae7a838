import fc from 'fast-check';
import { DocumentId, Field } from 'firecodable';
import { expect, it, onTestFinished, vi } from 'vitest';
import { eventually } from '../emulator/eventually.js';
import { type Backend, numbered, permissionDenied } from './backends.js';
import { Book, newDune } from './library-models.js';
import { errorAt } from './mapping-errors.js';

const book = (pages: unknown, title = 'Dune') => ({ title, pages });
const idsOf = (books: Book[]) => books.map(({ id }) => id).join('');

function record<Value>(listen: (next: (value: Value) => void, error: (error: Error) => void) => () => void) {
  const [values, errors]: [Value[], Error[]] = [[], []];
  const stop = listen(
    (value) => values.push(value),
    (error) => errors.push(error),
  );
  onTestFinished(stop);
  return { values, errors, stop, last: () => values.at(-1)! };
}

function catchUncaught(): unknown[] {
  const thrown: unknown[] = [];
  const listener = (error: unknown) => thrown.push(error);
  process.on('uncaughtException', listener);
  onTestFinished(() => void process.off('uncaughtException', listener));
  return thrown;
}

/** The behaviour of `watch` and `watchList`, which is the same in both databases. */
export function listenerSuite({ raw, query, repository, watch, watchList }: Backend): void {
  const byPages = (limit?: number) => query('books', 'pages', limit);

  function watchShelf(limit?: number) {
    const shelf = record(watchList(Book, byPages(limit)));
    const shows = (ids: string) => eventually(() => expect(idsOf(shelf.last())).toBe(ids));
    return { ...shelf, shows };
  }

  it('follow one document from absent to present, bad, mended and deleted', async () => {
    const { values, errors } = record(watch(Book, 'books/dune'));
    for (const [index, stored] of [book(412), book('bad'), book(413), null].entries()) {
      await eventually(() => expect(values.length + errors.length).toBe(index + 1));
      await raw.write({ 'books/dune': stored });
    }
    const dune = (numberOfPages: number) => newDune({ id: 'dune', numberOfPages });
    await eventually(() => expect(values).toEqual([undefined, dune(412), dune(413), undefined]));
    expect(errors).toEqual([errorAt(['numberOfPages'], 'books/dune')]);
  });

  it('follow the order of a query through adds, moves, removals and its limit', async () => {
    const { shows } = watchShelf(3);
    await shows('');
    for (const [writes, ids] of [
      [{ 'books/a': book(30), 'books/b': book(20) }, 'ba'],
      [{ 'books/c': book(10), 'books/d': book(40) }, 'cba'],
      [{ 'books/c': book(25) }, 'bca'],
      [{ 'books/b': book(50) }, 'cad'],
      [{ 'books/a': null }, 'cdb'],
      [{ 'books/e': book(1), 'books/b': book(2), 'books/c': null }, 'ebd'],
      [{ 'books/b': null, 'books/d': null, 'books/e': null }, ''],
    ] as const) {
      await raw.write(writes);
      await shows(ids);
    }
  });

  it('hand out one new array an event, in which unchanged models are the same objects', async () => {
    await raw.write({ 'books/a': book(1), 'books/b': book(2), 'books/c': book(3) });
    const { values, shows, last } = watchShelf();
    await shows('abc');
    const [first, count] = [last(), values.length];
    const [a, , c] = first;
    first.length = 0;
    await raw.write({ 'books/b': book(4), 'books/d': book(5) });
    await shows('acbd');
    expect(values).toHaveLength(count + 1);
    expect(first).toEqual([]);
    expect(last()[0]).toBe(a);
    expect(last()[1]).toBe(c);
  });

  it('decode one document for one change among 10,000', { timeout: 180_000 }, async () => {
    await raw.write(numbered('books/b', 10_000, (index) => book(index)));
    let decoded = 0;
    const { last } = record(watchList(Book, byPages(), { validate: () => void decoded++ }));
    await vi.waitFor(() => expect(last().length).toBe(10_000), { timeout: 150_000 });
    expect(decoded).toBe(10_000);
    await raw.write({ 'books/b5000': book(-1) });
    await eventually(() => expect(last()[0]?.id).toBe('b5000'));
    expect([decoded, last().length]).toEqual([10_001, 10_000]);
  });

  it('leave out a document while it is bad, and report it once', async () => {
    await raw.write({ 'books/a': book(1), 'books/b': book(2), 'books/c': { pages: 3 } });
    const { errors, shows } = watchShelf();
    await shows('ab');
    await raw.write({ 'books/a': { pages: 1 } });
    await shows('b');
    await raw.write({ 'books/d': book(4) });
    await shows('bd');
    await raw.write({ 'books/a': book(1), 'books/c': book(3) });
    await shows('abcd');
    expect(errors).toEqual([errorAt(['title'], 'books/c'), errorAt(['title'], 'books/a')]);
  });

  it('report what a constructor throws, and keep the other documents in their places', async () => {
    const failure = new Error('Not now');
    const failures: Error[] = [];
    class Fragile {
      @DocumentId() id?: string;
      @Field(Number) pages!: number;
      constructor() {
        if (failures.length > 0) throw failures.pop();
      }
    }
    await raw.write({ 'books/a': book(1), 'books/b': book(2), 'books/c': book(3) });
    const { last, errors } = record(watchList(Fragile, byPages()));
    const shows = (ids: string) =>
      eventually(() =>
        expect(
          last()
            .map(({ id }) => id)
            .join(''),
        ).toBe(ids),
      );
    await shows('abc');
    failures.push(failure);
    await raw.write({ 'books/a': book(0) });
    await shows('bc');
    await raw.write({ 'books/a': book(4) });
    await shows('bca');
    failures.push(failure);
    const one = record(watch(Fragile, 'books/b'));
    await eventually(() => expect([errors, one.errors]).toEqual([[failure], [failure]]));
  });

  it('show a write of the same client, and then the server’s time', async () => {
    const { last, shows } = watchShelf();
    await shows('');
    const books = repository(Book, 'books');
    const id = await books.save(newDune());
    const saved = await books.get(id);
    await eventually(() => expect(last()).toEqual([saved]));
    expect(saved.createdAt).toBeInstanceOf(Date);
  });

  it.for([undefined, 4])(
    'agree with the stored data after random writes, with the limit %s',
    async (limit) => {
      const { last } = watchShelf(limit);
      const stored = fc.option(
        fc.record({ title: fc.constantFrom<unknown>('A', 'B', 'C', 0), pages: fc.nat(5) }),
      );
      const writes = fc.dictionary(fc.constantFrom(...[...'abcdefgh'].map((id) => `books/${id}`)), stored, {
        minKeys: 1,
        maxKeys: 3,
      });
      for (const round of fc.sample(fc.array(writes, { minLength: 1, maxLength: 4 }), {
        seed: 7,
        numRuns: 15,
      })) {
        for (const write of round) await raw.write(write);
        const all = await Promise.all(
          (await raw.ids('books')).sort().map(async (id) => ({ id, ...(await raw.read(`books/${id}`)) })),
        );
        const expected = all
          .sort((left, right) => left.pages - right.pages)
          .slice(0, limit)
          .filter(({ title }) => title !== 0)
          .map(({ id, title, pages }) => newDune({ id, title, numberOfPages: pages }));
        await eventually(() => expect(last()).toEqual(expected));
      }
    },
  );

  it('pass a permission error to the handler, once', async () => {
    await raw.denyAll();
    const listeners = [record(watch(Book, 'books/a')), watchShelf()];
    await eventually(() =>
      expect(listeners.map(({ errors }) => errors)).toEqual([[permissionDenied], [permissionDenied]]),
    );
    expect(listeners.map(({ values }) => values)).toEqual([[], []]);
  });

  it('throw a bad document’s error when there is no handler, and live on', async () => {
    await raw.write({ 'books/a': book('bad') });
    const thrown = catchUncaught();
    const [one, list] = [vi.fn(), vi.fn()];
    onTestFinished(watch(Book, 'books/a')(one));
    onTestFinished(watchList(Book, byPages())(list));
    const error = errorAt(['numberOfPages'], 'books/a');
    await eventually(() => expect(thrown).toEqual([error, error]));
    await raw.write({ 'books/a': book(412) });
    await eventually(() => expect(one.mock.lastCall?.[0]).toEqual(newDune({ id: 'a' })));
    await eventually(() => expect(list.mock.lastCall?.[0]).toEqual([newDune({ id: 'a' })]));
  });

  it('throw a permission error when there is no handler', async () => {
    await raw.denyAll();
    const thrown = catchUncaught();
    onTestFinished(watchList(Book, byPages())(vi.fn()));
    await eventually(() => expect(thrown).toEqual([permissionDenied]));
  });

  it('hear nothing after unsubscribing, and leave other listeners alone', async () => {
    await raw.write({ 'books/a': book(1) });
    const stopped = [record(watch(Book, 'books/a')), watchShelf()];
    const witness = watchShelf();
    await eventually(() => expect(stopped.map(({ values }) => values.length)).toEqual([1, 1]));
    for (const { stop } of stopped) stop();
    await raw.write({ 'books/a': book('bad'), 'books/b': book(2) });
    await witness.shows('b');
    expect(stopped.map(({ values, errors }) => values.length + errors.length)).toEqual([1, 1]);
  });

  it('hear nothing more once the error handler has unsubscribed', async () => {
    await raw.write({ 'books/a': book('bad'), 'books/b': book('bad'), 'books/c': book(1) });
    const [next, error] = [vi.fn(), vi.fn(() => stop())];
    const stop = watchList(Book, byPages())(next, error);
    await eventually(() => expect(error).toHaveBeenCalled());
    expect([error.mock.calls.length, next.mock.calls.length]).toEqual([1, 0]);
  });
}
