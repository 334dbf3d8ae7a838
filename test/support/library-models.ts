import {
  booleanText,
  create,
  dateAs,
  DocumentId,
  ExplicitNull,
  Field,
  keyedListOf,
  mapOf,
  Model,
  recordOf,
  ServerTimestamp,
} from 'firecodable';

export class Book {
  @DocumentId() id?: string;
  @Field(String) title!: string;
  @Field(Number, { name: 'pages' }) numberOfPages!: number;
  @Field([String]) tags: string[] = [];
  @ExplicitNull() @Field(String) isbn: string | null = null;
  @ServerTimestamp() createdAt?: Date;
}

export const newDune = (values: Partial<Book> = {}) =>
  create(Book, { title: 'Dune', numberOfPages: 412, ...values });

export class Line {
  @Field(Number) qty!: number;
  @Field(Number, { name: 'cents', optional: true }) price?: number;
}

export class Order {
  @DocumentId() id?: string;
  @Field([Line]) lines: Line[] = [];
}

export class Address {
  @Field(String, { name: 'town', aliases: ['village'] }) city!: string;
  @Field(String, { optional: true }) zip?: string;
}

export class Clerk {
  @DocumentId() id?: string;
  @Field(String, { name: 'name' }) fullName!: string;
}

/** Nearly every property is stored under another name or in another form. */
@Model({ naming: 'snake_case' })
export class Shop {
  @DocumentId() id?: string;
  @Field(String, { aliases: ['title'] }) displayName!: string;
  @Field(Number, { optional: true }) visitCount?: number;
  @Field(booleanText('yes', 'no'), { optional: true }) isOpen?: boolean;
  @Field(dateAs('seconds'), { optional: true }) openedOn?: Date;
  @Field([dateAs('seconds')], { optional: true }) closedDays?: Date[];
  @Field(Address, { optional: true }) mainAddress?: Address;
  @Field([Address], { optional: true }) branches?: Address[];
  @Field(recordOf(Line), { optional: true }) inStock?: Record<string, Line>;
  @Field(mapOf(Number, { escapeKeys: true }), { optional: true }) tips?: Map<string, number>;
  @Field(keyedListOf(Clerk), { optional: true }) staff?: Clerk[];
}

export class Note {
  @DocumentId() id?: string;
  @Field(String, { optional: true }) text?: string;
  @ExplicitNull() @Field(String, { optional: true }) label?: string | null;
  @ServerTimestamp() createdAt?: Date;
  @ServerTimestamp({ always: true }) updatedAt?: Date;
}

/** The date this many seconds after 1970, which `dateAs('seconds')` stores as that number. */
export const second = (seconds: number) => new Date(seconds * 1000);
