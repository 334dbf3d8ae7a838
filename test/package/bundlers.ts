import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import webpack from 'webpack';

/** What to bundle, and how. All else is left at the bundler's defaults. */
export interface BundleJob {
  app: string;
  entry: string;
  /** A script for a browser, or a CommonJS module for Node. */
  outfile: string;
  platform: 'browser' | 'node';
  mainFields?: string[];
  minify?: boolean;
}

const SDK = /^(firebase(-admin)?|@react-native-firebase)\//;

async function withEsbuild({ app, entry, outfile, platform, mainFields, minify }: BundleJob): Promise<void> {
  await esbuild.build({
    absWorkingDir: app,
    entryPoints: [entry],
    bundle: true,
    external: ['firebase/*', 'firebase-admin/*', '@react-native-firebase/*'],
    outfile,
    platform,
    mainFields,
    minify,
  });
}

async function withVite({ app, entry, outfile, platform, mainFields, minify }: BundleJob): Promise<void> {
  await vite.build({
    root: app,
    configFile: false,
    logLevel: 'error',
    resolve: { mainFields },
    ssr: { noExternal: true },
    build: {
      ssr: platform === 'node',
      minify: minify ?? false,
      outDir: dirname(outfile),
      emptyOutDir: false,
      rolldownOptions: {
        input: entry,
        external: SDK,
        output: { entryFileNames: basename(outfile), format: platform === 'node' ? 'cjs' : 'es' },
      },
    },
  });
}

async function withWebpack({ app, entry, outfile, platform, mainFields, minify }: BundleJob): Promise<void> {
  const stats = await promisify<webpack.Configuration, webpack.Stats | undefined>(webpack)({
    mode: 'production',
    context: app,
    entry,
    target: platform === 'node' ? 'node' : 'web',
    externals: SDK,
    externalsType: 'commonjs',
    resolve: mainFields ? { mainFields } : {},
    optimization: { minimize: minify ?? false },
    performance: false,
    output: { path: dirname(outfile), filename: basename(outfile), pathinfo: true },
  });
  if (stats?.hasErrors() || stats?.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
}

/** The bundlers under test, by name. */
export const BUNDLERS = { esbuild: withEsbuild, vite: withVite, webpack: withWebpack };

/** The name of a bundler. */
export type Bundler = keyof typeof BUNDLERS;

/** Bundles all but the Firebase SDKs, and gives the code. */
export async function bundle(bundler: Bundler, job: BundleJob): Promise<string> {
  await BUNDLERS[bundler](job);
  return readFileSync(job.outfile, 'utf8');
}
