import { deleteApp, initializeApp } from 'firebase-admin/app';
import { getFirestore, type DocumentSnapshot } from 'firebase-admin/firestore';
import * as v1 from 'firebase-functions/v1';
import * as v2 from 'firebase-functions/v2/firestore';
import { afterAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { serveFirestoreTriggers, triggersUnavailable } from '../../emulator/triggers.js';
import { eventually } from './eventually.js';

// firebase-functions takes hold of console.warn as it loads, and warns about each deletion that v1 decodes.
vi.hoisted(() => vi.spyOn(console, 'warn').mockReturnValue());

const projectId = 'demo-emulator-triggers';

describe('serveFirestoreTriggers', () => {
  const app = initializeApp({ projectId });
  const firestore = getFirestore(app);
  afterAll(() => deleteApp(app));
  beforeEach(({ skip }) => skip(triggersUnavailable() !== undefined, triggersUnavailable()));

  it.for(['ada', 'é ü😀'])('delivers the events of %s to v1 and v2 functions', async (id) => {
    const seen: string[] = [];
    const see = (name: string, params: { id: string }, ...sides: (DocumentSnapshot | undefined)[]) =>
      seen.push(`${name} ${params.id} ${sides.map((side) => side?.get('n') ?? 'none').join('>')}`);
    const path = 'users/{id}';
    const served = await serveFirestoreTriggers(projectId, {
      created: v2.onDocumentCreated(path, ({ data, params }) => see('v2 create', params, data)),
      written: v2.onDocumentWritten(path, ({ data, params }) =>
        see('v2 write', params, data?.before, data?.after),
      ),
      onUpdate: v1.firestore
        .document(path)
        .onUpdate((data, { params }) => see('v1 update', params, data.before, data.after)),
      onDelete: v1.firestore.document(path).onDelete((data, { params }) => see('v1 delete', params, data)),
    });
    onTestFinished(() => served.close());

    const user = firestore.collection('users').doc(id);
    await user.set({ n: 1 });
    await user.update({ n: 2 });
    await user.delete();
    await eventually(() => expect(seen).toHaveLength(6));
    expect(seen.sort()).toEqual([
      `v1 delete ${id} 2`,
      `v1 update ${id} 1>2`,
      `v2 create ${id} 1`,
      `v2 write ${id} 1>2`,
      `v2 write ${id} 2>none`,
      `v2 write ${id} none>1`,
    ]);
  });

  it('reports how each invocation ended, until it is closed', async () => {
    const failure = new Error('Broken');
    const [onSettled, onLaterSettled] = [vi.fn(), vi.fn()];
    const functions = {
      copies: v2.onDocumentWritten('jobs/one', ({ data }) => data?.after.ref.parent.doc('copy').set({})),
      fails: v1.firestore.document('jobs/one').onWrite(() => Promise.reject(failure)),
    };
    const served = await serveFirestoreTriggers(projectId, functions, { onSettled });
    await firestore.doc('jobs/one').set({ n: 1 });
    await eventually(() => expect(onSettled).toHaveBeenCalledTimes(2));
    expect(onSettled.mock.calls).toEqual(expect.arrayContaining([['copies'], ['fails', failure]]));
    expect((await firestore.doc('jobs/copy').get()).exists).toBe(true);

    await served.close();
    const later = await serveFirestoreTriggers(projectId, functions, { onSettled: onLaterSettled });
    await firestore.doc('jobs/one').delete();
    await eventually(() => expect(onLaterSettled).toHaveBeenCalledTimes(2));
    await later.close();
    expect(onSettled).toHaveBeenCalledTimes(2);
  });

  it('refuses a function of another product', async () => {
    const other = v1.database.ref('a').onWrite(() => null);
    await expect(serveFirestoreTriggers(projectId, { other })).rejects.toThrow(
      'other is not a Firestore function',
    );
  });
});
