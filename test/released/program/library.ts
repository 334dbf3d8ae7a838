import {
  create,
  DocumentId,
  ExplicitNull,
  Field,
  MappingError,
  recordOf,
  Ref,
  refTo,
  ServerTimestamp,
} from 'firecodable';

export class Author {
  @DocumentId() id?: string;
  @Field(String) name!: string;
}

export class Publisher {
  @Field(String, { name: 'town' }) city!: string;
}

export class Book {
  @DocumentId() id?: string;
  @Field(String) title!: string;
  @Field(Number, { name: 'pages' }) numberOfPages!: number;
  @Field([String]) tags: string[] = [];
  @ExplicitNull() @Field(String) isbn: string | null = null;
  @Field(Publisher, { optional: true }) publisher?: Publisher;
  @Field(Date, { optional: true }) published?: Date;
  @Field(recordOf(Number, { escapeKeys: true }), { optional: true }) scores?: Record<string, number>;
  @Field(refTo(() => Author, 'authors'), { optional: true }) author?: Ref<Author>;
  @ServerTimestamp() createdAt?: Date;
}

export const dune = (values: Partial<Book> = {}): Book =>
  create(Book, { title: 'Dune', numberOfPages: 412, ...values });
export const emma = (values: Partial<Book> = {}): Book =>
  create(Book, { title: 'Emma', numberOfPages: 474, ...values });

/** Stored data that is no `Book`. It sorts after the others by `pages`. */
export const BAD_BOOK = { title: 'Bad', pages: 'many' };

export const titles = (books: readonly (Book | undefined)[]) => books.map((book) => book?.title);

/** The issues of the `MappingError` that the action throws, each as its code and path: `type lines.1`. */
export function issuesOf(action: () => unknown): string[] {
  try {
    action();
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    return error.issues.map(({ code, path }) => `${code} ${path.join('.')}`.trim());
  }
  return [];
}
