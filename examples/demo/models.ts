import { create, DocumentId, ExplicitNull, Field, ServerTimestamp } from 'firecodable';

export class Book {
  @DocumentId() id?: string;
  @Field(String) title!: string;
  @Field(Number, { name: 'pages' }) numberOfPages!: number;
  @Field([String]) tags: string[] = [];
  @ExplicitNull() @Field(String) isbn: string | null = null;
  @ServerTimestamp() createdAt?: Date;
}

export const BOOKS = {
  dune: create(Book, { title: 'Dune', numberOfPages: 412, tags: ['sf'] }),
  emma: create(Book, { title: 'Emma', numberOfPages: 474 }),
  ulysses: create(Book, { title: 'Ulysses', numberOfPages: 730 }),
};
