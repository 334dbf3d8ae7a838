import { Field } from 'firecodable';
import { Author } from './author.js';

export class Book {
  @Field(String, { name: 'heading' }) title!: string;
  @Field([() => Author], { optional: true }) editors?: Author[];
}
