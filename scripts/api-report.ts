// Compares the built package's types with api/firecodable.api.md. With `--update`, rewrites that report.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import manifest from '../package.json' with { type: 'json' };
import { CHECKOUT } from './checkout.js';

/** A module with each entry point as a namespace, so that one report lists the types that they share once. */
function allEntryPoints(): string {
  return Object.entries(manifest.exports)
    .flatMap(([subpath, files]) => {
      if (typeof files === 'string') return [];
      const name = subpath.replace('.', manifest.name).replaceAll(/[/-]/g, '_');
      return `export * as ${name} from ${JSON.stringify(join(CHECKOUT, files.import))};`;
    })
    .join('\n');
}

function configFor(entry: string, temporaryFolder: string): ExtractorConfig {
  const ignored = { default: { logLevel: ExtractorLogLevel.None } };
  const compilerOptions = { module: 'NodeNext', target: 'ES2022', strict: true, skipLibCheck: true };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(CHECKOUT, 'package.json'),
    configObject: {
      projectFolder: CHECKOUT,
      mainEntryPointFilePath: entry,
      compiler: {
        overrideTsconfig: {
          compilerOptions,
          files: [entry, join(CHECKOUT, 'src/react-native-firebase.d.ts')],
        },
      },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: manifest.name,
        reportFolder: join(CHECKOUT, 'api'),
        reportTempFolder: temporaryFolder,
        // A helper type in a signature binds users as much as an exported one.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: ignored,
        tsdocMessageReporting: ignored,
      },
    },
  });
}

const folder = mkdtempSync(join(tmpdir(), 'firecodable-api-'));
try {
  const entry = join(folder, 'entry-points.d.mts');
  writeFileSync(entry, allEntryPoints());
  const localBuild = process.argv.includes('--update');
  const result = Extractor.invoke(configFor(entry, folder), { localBuild, printApiReportDiff: !localBuild });
  if (result.succeeded) console.log('The API report is up to date.');
  else if (result.apiReportChanged) console.error('If this change is meant, run `npm run api:update`.');
  process.exitCode = result.succeeded ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
