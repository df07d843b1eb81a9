import type { PackedSignals } from '../study';
import type { Database, Write } from './database';

type Channel = PackedSignals['channels'][number];

export function writeSignals(db: Database, write: Write, { contentHash, channels }: PackedSignals): void {
  if (db.value('SELECT 1 FROM signals WHERE content_hash = ?', [contentHash])) return;
  for (const { name, rateHz, encoding, data } of channels)
    write(['put', 'signals', [contentHash, name, rateHz, encoding, data]]);
}

export function readSignals(db: Database, contentHash: string): PackedSignals {
  const channels = db
    .all<[Channel['name'], number | null, string, Uint8Array]>(
      'SELECT channel, rate_hz, encoding, data FROM signals WHERE content_hash = ?',
      [contentHash],
    )
    .map(([name, rateHz, encoding, data]) => ({ name, rateHz, encoding, data }));
  return { contentHash, channels };
}
