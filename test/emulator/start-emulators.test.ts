import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { findFirestoreJar } from '../../emulator/firestore/jar.js';
import { startEmulators } from '../../emulator/index.js';
import { triggersUnavailable } from '../../emulator/triggers.js';

let home: string;

function createFile(path: string, content = ''): string {
  const file = join(home, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content, { mode: 0o755 });
  return file;
}

/** Installs a JAR, and a shell script in place of Java. */
function installEmulator(script: string): void {
  createFile('cache/cloud-firestore-emulator-v1.0.0.jar');
  createFile('bin/java', `#!/bin/sh\n${script}`);
}

// Each test gets a machine with nothing installed and nothing running.
beforeEach(() => {
  home = realpathSync(mkdtempSync(join(tmpdir(), 'emulators-')));
  for (const name of Object.keys(process.env)) if (name.includes('EMULATOR')) vi.stubEnv(name, undefined);
  vi.stubEnv('FIRESTORE_TRIGGER_RELAY_HOST', undefined);
  vi.stubEnv('FIREBASE_EMULATORS_PATH', join(home, 'cache'));
  vi.stubEnv('PATH', join(home, 'bin'));
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(home, { recursive: true });
});

describe.skipIf(process.platform === 'win32')('startEmulators', () => {
  it("prefers the named JAR, then the Firebase CLI's newest, then the Cloud CLI's", () => {
    const cloudJar = createFile('cloud/platform/cloud-firestore-emulator/cloud-firestore-emulator.jar');
    mkdirSync(join(home, 'bin'));
    symlinkSync(createFile('cloud/bin/gcloud'), join(home, 'bin/gcloud'));
    expect(findFirestoreJar()).toBe(cloudJar);
    createFile('cache/cloud-firestore-emulator-v1.9.0.jar');
    const newest = createFile('cache/cloud-firestore-emulator-v1.19.8.jar');
    expect(findFirestoreJar()).toBe(newest);
    vi.stubEnv('FIRESTORE_EMULATOR_BINARY_PATH', createFile('named.jar'));
    expect(findFirestoreJar()).toBe(join(home, 'named.jar'));
    vi.stubEnv('FIRESTORE_EMULATOR_BINARY_PATH', join(home, 'absent.jar'));
    expect(findFirestoreJar).toThrow('does not exist');
  });

  it('runs the stand-in alone when there is no JAR, and uses what is already named', async () => {
    const first = await startEmulators();
    expect(first.firestoreMissing).toContain('Install Java');
    vi.stubEnv('FIRESTORE_EMULATOR_HOST', first.databaseHost);
    const second = await startEmulators();
    expect(second).toMatchObject({ firestoreHost: first.databaseHost, databaseHost: first.databaseHost });
    expect(triggersUnavailable()).toContain('started elsewhere');

    await second.stop();
    expect((await fetch(`http://${first.databaseHost}/.json?ns=a`)).status).toBe(200);
    await first.stop();
    expect(process.env.FIREBASE_DATABASE_EMULATOR_HOST).toBeUndefined();
  });

  it('tries a download when there is Java, and fails without a JAR under REQUIRE_EMULATORS=1', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    createFile('bin/java', '#!/bin/sh\nexit 0');
    createFile('bin/npx', '#!/bin/sh\nexit 1');
    vi.stubEnv('REQUIRE_EMULATORS', '1');
    await expect(startEmulators()).rejects.toThrow('No Firestore emulator was found');
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('Downloading'));
  });

  it('fails and cleans up when a JAR does not start', async () => {
    installEmulator('echo Corrupt JAR >&2; exit 1');
    await expect(startEmulators()).rejects.toThrow(/did not start[^]*Corrupt JAR/);
    rmSync(join(home, 'bin/java'));
    await expect(startEmulators()).rejects.toThrow('Check that Java is installed');
    expect(process.env.FIREBASE_DATABASE_EMULATOR_HOST).toBeUndefined();
    expect(process.env.FIRESTORE_TRIGGER_RELAY_HOST).toBeUndefined();
  });

  it.each([
    ['Ctrl-C', "process.kill(process.pid, 'SIGINT')", [null, 'SIGINT']],
    ['a crash', "throw new Error('Crash')", [1, null]],
  ])('ends Java on %s', async (_, ending, exit) => {
    // This Java holds a connection open, which closes only when it dies.
    const witness = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void witness.close());
    await once(witness, 'listening');
    const javaEnded = new Promise((resolve) =>
      witness.on('connection', (socket) => socket.on('error', resolve).on('close', resolve)),
    );
    const { port } = witness.address() as AddressInfo;
    const java = `net.connect(${port}, '127.0.0.1', () => console.log('Dev App Server is now running'))`;
    installEmulator(`exec "${process.execPath}" -e "${java}"`);

    const script = `await (await import('./emulator/index.ts')).startEmulators(); ${ending}`;
    const owner = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
      stdio: 'ignore',
    });
    expect(await once(owner, 'exit')).toEqual(exit);
    await javaEnded;
  });
});
