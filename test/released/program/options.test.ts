import { Expose } from 'class-transformer';
import {
  type ConverterOptions,
  dateAs,
  Field,
  jsonConverter,
  Model,
  type ModelOptions,
  type Naming,
  type Subtypes,
} from 'firecodable';
import { databaseConverter } from 'firecodable/database';
import { expect, it } from 'vitest';
import { issuesOf } from './library.js';
import { plain } from './plain.js';

class User {
  @Field(Number) userId = 0;
}

const users = (options: ConverterOptions<User>) => jsonConverter(User, options);

it.each<[Naming, string]>([
  ['exact', 'userId'],
  ['snake_case', 'user_id'],
  ['PascalCase', 'UserId'],
  ['kebab-case', 'user-id'],
  [(property) => `_${property}`, '_userId'],
])('names by %s', (naming, key) => {
  expect(users({ naming }).toJson({ userId: 1 })).toEqual({ [key]: 1 });
  expect(users({ naming }).fromJson({ [key]: 1 }).userId).toBe(1);
});

it("prefers the class's own option", () => {
  const options: ModelOptions = { naming: 'kebab-case' };
  @Model(options)
  class Own extends User {}
  expect(jsonConverter(Own, { naming: 'snake_case' }).toJson(new Own())).toEqual({ 'user-id': 0 });
});

it('takes looseKeys and coerce', () => {
  expect(users({ looseKeys: true }).fromJson({ user_ID: 1 }).userId).toBe(1);
  expect(users({ coerce: true }).fromJson({ userId: '42' }).userId).toBe(42);
  expect(issuesOf(() => users({ coerce: false }).fromJson({ userId: '42' }))).toEqual(['type userId']);
});

it('keeps, drops or refuses unknown fields', () => {
  const resave = (unknownFields: ModelOptions['unknownFields']) => {
    const { fromJson, toJson } = users({ unknownFields });
    return toJson(fromJson({ userId: 1, other: 2 }));
  };
  expect(resave(undefined)).toEqual({ userId: 1, other: 2 });
  expect(resave('keep')).toEqual({ userId: 1, other: 2 });
  expect(resave('drop')).toEqual({ userId: 1 });
  expect(issuesOf(() => resave('error'))).toEqual(['unknown-field other']);
});

it('carries unknown fields through a spread, and never into another store', () => {
  const { fromJson, toJson } = jsonConverter(User);
  const user = fromJson({ userId: 1, other: 2 });
  expect(Object.keys(user)).toEqual(['userId']);
  expect(toJson({ ...user, userId: 3 })).toEqual({ userId: 3, other: 2 });
  expect(databaseConverter(User).toDatabase(user)).toEqual({ userId: 1 });
});

it('takes id and typeOverrides', () => {
  class Visit {
    key = '';
    @Field(Date) at!: Date;
  }
  const visits = databaseConverter(Visit, { id: 'key', typeOverrides: [[Date, dateAs('seconds')]] });
  expect(plain(visits.fromValue({ at: 5 }, 'a'))).toEqual({ key: 'a', at: new Date(5000) });
});

it('builds with construct, past a private constructor', () => {
  @Model<Money>({ construct: ({ cents }) => Money.of(cents) })
  class Money {
    @Field(Number) readonly cents: number;

    private constructor(cents: number) {
      this.cents = Math.round(cents);
    }

    static of(cents: number): Money {
      return new Money(cents);
    }
  }
  const money: Money = jsonConverter(Money).fromJson({ cents: 4.9 });
  expect(money).toBeInstanceOf(Money);
  expect(money.cents).toBe(5);
});

it.each([false, 'is odd', ['is odd']])('refuses what validate answers with %j', (answer) => {
  const { fromJson, toJson } = users({ validate: (user) => (user.userId % 2 ? answer : undefined) });
  expect(fromJson({ userId: 2 }).userId).toBe(2);
  expect(issuesOf(() => fromJson({ userId: 1 }))).toEqual(['invalid']);
  expect(issuesOf(() => toJson({ userId: 1 }))).toEqual(['invalid']);
});

it('picks a subtype', () => {
  class Guest extends User {}
  class Staff extends User {}
  const subtypes: Subtypes<User> = { field: 'kind', types: { staff: () => Staff }, fallback: Guest };
  const { fromJson, toJson } = users({ subtypes });
  expect(fromJson({ kind: 'staff' })).toBeInstanceOf(Staff);
  expect(fromJson({ kind: 'robot' })).toBeInstanceOf(Guest);
  expect(toJson(new Staff())).toEqual({ kind: 'staff', userId: 0 });
});

it("takes class-transformer's groups and version", () => {
  class Account {
    @Expose({ groups: ['admin'] }) email = 'e';
    @Expose({ since: 2 }) plan = 'p';
  }
  const write = (options: ConverterOptions) => jsonConverter<object>(Account, options).toJson(new Account());
  expect(write({ groups: ['admin'], version: 1 })).toEqual({ email: 'e' });
  expect(write({ version: 2 })).toEqual({ plan: 'p' });
});

it.each([true, false])('maps many documents alike with compile: %s', (compile) => {
  const { listFromJson, toJson } = users({ compile });
  const stored = Array.from({ length: 250 }, (_, userId) => ({ userId }));
  expect(listFromJson(stored).map(toJson)).toEqual(stored);
});
