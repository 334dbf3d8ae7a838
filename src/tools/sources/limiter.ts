/** Runs tasks in the order given, and no more than `limit` at once. */
export function limiter(limit: number): <Result>(task: () => Promise<Result>) => Promise<Result> {
  const lanes = Array.from({ length: limit }, (): Promise<unknown> => Promise.resolve());
  let turn = 0;
  return (task) => {
    const lane = turn++ % limit;
    const result = Promise.resolve(lanes[lane]).then(task, task);
    lanes[lane] = result;
    return result;
  };
}
