import { DocumentId, Field } from 'firecodable';
import { expect, it } from 'vitest';
import { describeBackends } from '../support/backends.js';
import { raw } from '../support/firestore-project.js';
import { describeFirestore } from '../support/firestore-sdks.js';
import { errorOfCode } from '../support/mapping-errors.js';

class Post {
  @DocumentId() id?: string;
  @Field(String) text!: string;
  @Field([() => Post], { optional: true }) replies?: Post[];
}

describeFirestore('a model that a collection group query found elsewhere', (sdk) => {
  async function listed() {
    await raw.write({ 'u/1/notes/n': { text: 'mine' }, 'u/2/notes/n': { text: 'theirs' } });
    const repositoryAt = (path: string) => sdk.repository(sdk.firestoreConverter(Post), sdk.collection(path));
    const notes = repositoryAt('u/1/notes');
    const [, theirs] = await notes.list(sdk.collectionGroup(sdk.db(), 'notes'));
    return { notes, theirs: theirs!, repositoryAt };
  }

  it('is saved to its own document, as a spread too', async () => {
    const { notes, theirs } = await listed();
    await notes.save({ ...theirs, text: 'saved' });
    expect(await raw.read('u/2/notes/n')).toEqual({ text: 'saved' });
    await notes.saveChanges(theirs, { ...structuredClone(theirs), text: 'changed' });
    expect(await raw.read('u/2/notes/n')).toEqual({ text: 'changed' });
    expect(await raw.read('u/1/notes/n')).toEqual({ text: 'mine' });
  });

  it('is removed from its own collection', async () => {
    const { notes, theirs } = await listed();
    await notes.remove(theirs);
    expect([await raw.ids('u/1/notes'), await raw.ids('u/2/notes')]).toEqual([['n'], []]);
  });

  it('is copied by any other repository', async () => {
    const { theirs, repositoryAt } = await listed();
    await repositoryAt('u/3/notes').save(theirs);
    expect(await raw.read('u/3/notes/n')).toEqual({ text: 'theirs' });
  });
});

describeBackends('modify', (backend) => {
  it.for<(post: Post) => Post | undefined>([
    (post) => post.replies!.pop(),
    (post) => post.replies![0],
    (post) => (post.replies![0] = { text: 'new' }),
  ])('refuses to replace a model by a part of itself: %s', async (change) => {
    const stored = { text: 'post', replies: [{ text: 'reply' }] };
    await backend.raw.write({ 'posts/a': stored });
    await expect(backend.repository(Post, 'posts').modify('a', change)).rejects.toEqual(
      errorOfCode('invalid'),
    );
    expect(await backend.raw.read('posts/a')).toEqual(stored);
  });
});
