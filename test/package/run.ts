import { execFile } from 'node:child_process';

/** How a command ended. */
export interface Outcome {
  failed: boolean;
  stdout: string;
  /** All that it printed, or why it did not start. */
  output: string;
}

/** Runs a command that may fail. */
export function attempt(cwd: string, command: string, ...args: string[]): Promise<Outcome> {
  return new Promise((resolve) => {
    execFile(command, args, { cwd, maxBuffer: 2 ** 26, timeout: 900_000 }, (error, stdout, stderr) => {
      resolve({ failed: error !== null, stdout, output: stdout + stderr || (error?.message ?? '') });
    });
  });
}

/** Runs a command that must succeed, and gives its standard output. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { failed, stdout, output } = await attempt(cwd, command, ...args);
  if (failed) throw new Error(`\`${[command, ...args].join(' ')}\` failed.\n${output}`);
  return stdout.trim();
}
