import { readFileSync } from 'node:fs';
import { assertFails, assertSucceeds, initializeTestEnvironment } from '@firebase/rules-unit-testing';
import * as web from 'firebase/database';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openNamespace } from './database-clients.js';

// The SDK logs each refused write.
vi.spyOn(console, 'warn').mockReturnValue();

const RULES = {
  users: {
    $uid: {
      '.read': 'auth.uid == $uid',
      '.write': 'auth.uid == $uid',
      '.validate': "newData.hasChildren(['name'])",
      name: { '.validate': 'newData.isString() && newData.val().length < 5' },
      at: { '.validate': 'newData.val() == now' },
      $other: { '.validate': false },
    },
  },
  feed: { '.read': "root.child('open').val() == true && query.limitToFirst == 1" },
};

async function openGuardedNamespace() {
  const namespace = openNamespace();
  await namespace.setRules(RULES);
  return namespace;
}

/** Starts listening, and once data has arrived, hands back the error that will end the listener. */
async function listenUntilRevoked(query: web.Query): Promise<{ revoked: Promise<Error> }> {
  return new Promise((listening) => {
    const revoked: Promise<Error> = new Promise((resolve) =>
      web.onValue(query, () => listening({ revoked }), resolve),
    );
  });
}

describe('rules in the Realtime Database stand-in', () => {
  it('refuse reads, writes and listeners', async () => {
    const namespace = await openGuardedNamespace();
    for (const stranger of [namespace.web(), namespace.web('bob')]) {
      const ada = web.ref(stranger, 'users/ada');
      await expect(web.get(ada)).rejects.toThrow('Permission denied');
      await expect(web.set(ada, { name: 'Ada' })).rejects.toThrow('PERMISSION_DENIED');
      await expect(new Promise((data, error) => web.onValue(ada, data, error))).rejects.toThrow(
        'permission_denied',
      );
    }
    expect((await namespace.rest('users/ada')).status).toBe(401);
  });

  it('validate above and below a write, and refuse an update whole', async () => {
    const ada = web.ref((await openGuardedNamespace()).web('ada'), 'users/ada');
    await web.set(ada, { name: 'Ada', at: web.serverTimestamp() });
    await assertFails(web.set(ada, { name: 'Ada', extra: 1 }));
    await assertFails(web.update(ada, { name: 'Eve', at: 1 }));
    await assertFails(web.remove(web.child(ada, 'name')));
    expect((await web.get(ada)).val().name).toBe('Ada');
    await web.remove(ada);
  });

  it('exempt the admin SDK, unless it acts as someone else', async () => {
    const namespace = await openGuardedNamespace();
    await namespace.admin().ref('users/ada').set(1);
    await assertSucceeds(namespace.admin({ uid: 'ada' }).ref('users/ada').get());
    await assertFails(namespace.admin({ uid: 'bob' }).ref('users/ada').get());
    await assertFails(namespace.admin(null).ref('users/ada').get());
  });

  it('revoke a listener when the rules change', async () => {
    const namespace = openNamespace();
    const { revoked } = await listenUntilRevoked(web.ref(namespace.web(), 'users'));
    await namespace.setRules(RULES);
    expect((await revoked).message).toContain('permission_denied');
  });

  it('see the query, and revoke it when the data that allowed it changes', async () => {
    const namespace = await openGuardedNamespace();
    const open = namespace.admin().ref('open');
    await open.set(true);
    const feed = web.ref(namespace.web(), 'feed');
    await assertFails(web.get(feed));
    const { revoked } = await listenUntilRevoked(web.query(feed, web.orderByKey(), web.limitToFirst(1)));
    await open.set(false);
    expect((await revoked).message).toContain('permission_denied');
  });

  it('may hold comments, and stay as they were when new ones do not compile', async () => {
    const namespace = await openGuardedNamespace();
    expect((await namespace.setRules({ '.read': 'nonsense' })).status).toBe(400);
    expect((await namespace.rest('')).status).toBe(401);
    await namespace.setRules(readFileSync('emulator/database.rules.json', 'utf8'));
    expect((await namespace.rest('')).status).toBe(200);
  });

  it('work with @firebase/rules-unit-testing', async () => {
    const environment = await initializeTestEnvironment({
      projectId: openNamespace().name,
      database: { rules: JSON.stringify({ rules: RULES }) },
    });
    onTestFinished(() => environment.cleanup());
    const ada = environment.authenticatedContext('ada').database().ref('users/ada');
    await assertSucceeds(ada.set({ name: 'Ada' }));
    await assertFails(environment.unauthenticatedContext().database().ref('users/ada').get());
    await environment.clearDatabase();
    expect((await ada.get()).exists()).toBe(false);
  });
});
