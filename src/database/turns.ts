// The SDK sends the queued transactions of a path as one write of the last result, which loses the server values in
// the others. And a plain write aborts them. So our writes to a node wait for our transactions on it.

const lastTurns = new Map<string, Promise<unknown>>();

/** Runs a transaction once all that waits for this node is done. */
export function inTurn<Result>(node: string, request: () => Promise<Result>): Promise<Result> {
  const turn = lastTurns.get(node)?.then(request, request) ?? request();
  const end = (): void => {
    if (lastTurns.get(node) === turn) lastTurns.delete(node);
  };
  lastTurns.set(node, turn);
  turn.then(end, end);
  return turn;
}

/** Runs a plain write. With nothing to wait for it holds up no other, since offline it would never end. */
export function afterTransactions<Result>(node: string, request: () => Promise<Result>): Promise<Result> {
  return lastTurns.has(node) ? inTurn(node, request) : request();
}
