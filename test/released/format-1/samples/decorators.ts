import {
  DocumentId,
  ExplicitNull,
  Extras,
  Field,
  Ignore,
  Model,
  ServerTimestamp,
  timestampType,
  type TimestampLike,
} from 'firecodable';
import { DATE, ID, make, type Samples, SERVER_TIME } from '../sample.js';

class Marked {
  @DocumentId() id?: string;
  @ExplicitNull() @Field(String) explicit: string | null = null;
  @ExplicitNull() @Field(String) present: string | null = null;
  @Field(String, { name: 'stored_name', aliases: ['former'] }) renamed = '';
  @Ignore() isSelected = false;
}

@Model({ id: 'key' })
class IdByOption {
  key?: string;
  @Field(String) name = '';
}

class Stamped {
  @Field(String) name = 'stamped';
  @ServerTimestamp() unset?: Date;
  @ServerTimestamp() set?: Date;
  @ServerTimestamp({ always: true }) always?: Date;
  @ServerTimestamp() @Field(timestampType, { optional: true }) exact?: TimestampLike;
}

@Model({ naming: 'snake_case' })
class TypedExtras {
  @Field(String) ownName = 'own';
  @Extras(Date) seenBy: Record<string, Date> = {};
}

class UntypedExtras {
  @Field(String) name = 'own';
  @Extras() rest: Record<string, unknown> = {};
}

class Open {
  name = '';
  born = new Date(0);
  tags: string[] = [];
}

export const decorators: Samples = {
  markers: () => ({ model: Marked, value: make(Marked, { id: ID, present: 'here', renamed: 'r' }) }),
  idOption: () => ({ model: IdByOption, value: make(IdByOption, { key: ID, name: 'n' }) }),
  serverTimestamps: ({ kind, sdk }) => {
    const value = make(Stamped, { set: DATE, always: DATE });
    if (kind === 'json') return { model: Stamped, value };
    const time = sdk.Timestamp.fromDate(SERVER_TIME);
    const exact = kind === 'firestore' ? time : { seconds: time.seconds, nanoseconds: time.nanoseconds };
    return {
      model: Stamped,
      value,
      readsAs: make(Stamped, { unset: SERVER_TIME, set: DATE, always: SERVER_TIME, exact }),
    };
  },
  typedExtras: () => ({ model: TypedExtras, value: make(TypedExtras, { seenBy: { adaLovelace: DATE } }) }),
  untypedExtras: () => ({
    model: UntypedExtras,
    value: make(UntypedExtras, { rest: { a: 'b', c: { d: [true] } } }),
  }),
  openClass: () => ({
    model: Open,
    value: Object.assign(make(Open, { name: 'Ada', born: DATE, tags: ['a'] }), { added: 'later' }),
  }),
};
