import { existsSync } from 'node:fs';
import { counted } from '@cohedra/geometry';
import { verifyModel } from '@cohedra/server';
import { withDatabase } from './database';
import { parseCommandLine, printable, UsageError } from './failure';
import { readSettings } from './settings';

export async function verify(args: string[]): Promise<number> {
  const { positionals } = parseCommandLine(args, {});
  if (positionals.length !== 1) throw new UsageError('verify takes the id or name of one model.');
  const settings = readSettings(process.env);
  if (!settings.databaseUrl && !existsSync(settings.dataDirectory)) {
    throw new Error(
      `There is no database in ${settings.dataDirectory}. Set COHEDRA_DATA_DIR or DATABASE_URL.`,
    );
  }
  const { events, mismatches, otherRevisions } = await withDatabase(
    settings,
    () => undefined,
    (url) => verifyModel(url, positionals[0]),
  );
  for (const [title, findings] of [
    ['Not run again', otherRevisions],
    ['Mismatch', mismatches],
  ] as const) {
    for (const { version, type, message } of findings) {
      console.log(printable(`${title}: version ${version}, ${type}. ${message}`));
    }
  }
  const reproduced = events - mismatches.length - otherRevisions.length;
  console.log(`${reproduced} of ${counted(events, 'event')} ran again to the same hash.`);
  return mismatches.length > 0 ? 1 : 0;
}
