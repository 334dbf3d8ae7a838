import { createHash } from 'node:crypto';
import { comparePositions, keyPosition, valuePosition } from './order.js';
import { contentOf, isBranch, priorityOf, type Tree } from './tree.js';

/** The hash by which a transaction says what data it saw. It has to match the SDKs' `Node.hash()` exactly. */
export function hashOf(tree: Tree): string {
  if (tree === null) return '';
  const priority = priorityOf(tree);
  const prefix = priority === null ? '' : `priority:${hashedText(priority)}:`;
  return createHash('sha1')
    .update(prefix + hashedText(contentOf(tree)))
    .digest('base64');
}

function hashedText(tree: Tree): string {
  if (isBranch(tree)) {
    return [...tree]
      .sort(
        ([a, left], [b, right]) =>
          comparePositions(valuePosition(priorityOf(left)), valuePosition(priorityOf(right))) ||
          comparePositions(keyPosition(a), keyPosition(b)),
      )
      .map(([key, child]) => `:${key}:${hashOf(child)}`)
      .join('');
  }
  if (typeof tree !== 'number') return `${typeof tree}:${String(tree)}`;
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(tree);
  return `number:${bytes.toString('hex')}`;
}
