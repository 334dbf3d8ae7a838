import { DocumentId, Field, integer, ServerTimestamp } from 'firecodable';

/** The one model of both databases. */
export class Book {
  @DocumentId() id?: string;
  @Field(String) title!: string;
  @Field(integer, { name: 'pages' }) numberOfPages!: number;
  @ServerTimestamp() addedAt?: Date;

  /** The time that it takes to read, at 40 pages an hour. */
  get hoursToRead(): number {
    return Math.ceil(this.numberOfPages / 40);
  }
}
