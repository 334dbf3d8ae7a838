import { DocumentId, Field } from 'firecodable';
import { Book } from './book.js';

export class Author {
  @DocumentId id?: string;
  @Field(String) name!: string;
  // Emitted metadata would name the class before the other file has run, unless its type is a list or a union.
  @Field([() => Book]) books: Book[] = [];
}
