/// <reference types="vite/client" />
import { initializeApp } from 'firebase/app';
import { connectDatabaseEmulator, forceWebSockets, getDatabase } from 'firebase/database';
import { connectFirestoreEmulator, getFirestore } from 'firebase/firestore';

// The SDK's other transport loads scripts from the database, which the content security policy forbids.
forceWebSockets();

const { VITE_PROJECT_ID, VITE_FIRESTORE_HOST, VITE_DATABASE_HOST } = import.meta.env;

// For a real project, put its configuration here and remove the two emulator lines below.
const app = initializeApp({ projectId: VITE_PROJECT_ID });

/** The app's Firestore. */
export const firestore = getFirestore(app);

/** The app's Realtime Database. */
export const database = getDatabase(app);

connectFirestoreEmulator(firestore, ...addressOf(VITE_FIRESTORE_HOST));
connectDatabaseEmulator(database, ...addressOf(VITE_DATABASE_HOST));

function addressOf(host: string): [hostname: string, port: number] {
  const { hostname, port } = new URL(`http://${host}`);
  return [hostname, Number(port)];
}
