import { databaseShelf } from './database-shelf.js';
import { firestoreShelf } from './firestore-shelf.js';
import { shelfView } from './shelf-view.js';

document.querySelector('main')?.append(shelfView(firestoreShelf), shelfView(databaseShelf));
