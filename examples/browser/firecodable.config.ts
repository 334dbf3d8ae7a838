import { defineConfig } from 'firecodable/tools';
import { Book } from './src/book.js';

export default defineConfig({ firestore: { books: Book }, database: { books: Book } });
