import { initializeApp } from '@react-native-firebase/app';
import { randomUUID } from 'node:crypto';

const projectId = process.argv[2]!;

/** A collection or node that no other check uses. */
export const newPlace = (): string => `books-${randomUUID()}`;

/** Runs the checks in turn, prints how each ended, and ends the process with its open connections. */
export async function runChecks(
  setUp: () => void,
  checks: Record<string, () => Promise<void>>,
): Promise<void> {
  const databaseURL = `http://${process.env.FIREBASE_DATABASE_EMULATOR_HOST}?ns=${projectId}`;
  const unused = { apiKey: 'none', appId: 'none', messagingSenderId: 'none', storageBucket: 'none' };
  await initializeApp({ ...unused, projectId, databaseURL });
  setUp();
  const outcomes: Record<string, string> = {};
  for (const [name, check] of Object.entries(checks)) {
    outcomes[name] = await check().then(
      () => 'passed',
      (error: Error) => error.stack ?? String(error),
    );
  }
  process.stdout.write(JSON.stringify(outcomes), () => process.exit());
}

/** Records a listener's events. `after` makes a change, and gives the value of the event that follows. */
export function record<Value>(
  listen: (next: (value: Value) => void, error: (error: Error) => void) => () => void,
) {
  const errors: Error[] = [];
  let deliver: (value: Value) => void;
  const nextValue = () => new Promise<Value>((resolve) => (deliver = resolve));
  const first = nextValue();
  const stop = listen(
    (value) => deliver(value),
    (error) => errors.push(error),
  );
  const after = async (change: () => Promise<unknown>) => (await Promise.all([nextValue(), change()]))[0];
  return { first, after, errors, stop };
}
