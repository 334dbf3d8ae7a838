/**
 * Test options for whatever listens to the Firestore emulator, which the web SDK also does for a get. Now and then the
 * emulator garbles that stream, and the SDK waits a minute to reconnect: firebase/firebase-tools#8654.
 */
export const ON_LISTEN_STREAM = { retry: 3 };
