/** The compiler's errors, but for those in other packages' declarations, which are not ours to mend. */
export function ourErrorsIn(output: string): string[] {
  return output
    .split(/\n(?! )/)
    .filter((error) => error.trim() && !/^\S*node_modules\/(?!firecodable\/)/.test(error));
}
