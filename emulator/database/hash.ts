import { createHash } from 'node:crypto';
import { comparePositions, keyPosition } from './order.js';
import { isBranch, type Tree } from './tree.js';

/** The hash by which a transaction says what data it saw. It has to match the SDKs' `Node.hash()` exactly. */
export function hashOf(tree: Tree): string {
  if (tree === null) return '';
  return createHash('sha1').update(hashedText(tree)).digest('base64');
}

function hashedText(tree: NonNullable<Tree>): string {
  if (isBranch(tree)) {
    return [...tree]
      .sort(([a], [b]) => comparePositions(keyPosition(a), keyPosition(b)))
      .map(([key, child]) => `:${key}:${hashOf(child)}`)
      .join('');
  }
  if (typeof tree !== 'number') return `${typeof tree}:${String(tree)}`;
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(tree);
  return `number:${bytes.toString('hex')}`;
}
