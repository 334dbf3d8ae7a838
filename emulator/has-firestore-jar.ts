// Exits with 0 when a Firestore emulator is installed. It never downloads one.
import { findFirestoreJar, NO_FIRESTORE_JAR } from './firestore/jar.js';

if (findFirestoreJar() === undefined) {
  console.error(NO_FIRESTORE_JAR);
  process.exitCode = 1;
}
