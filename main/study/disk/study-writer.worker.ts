// Writes the next study file from the last one and its journal, so that the study's own thread never pauses.
import { parentPort, workerData } from 'node:worker_threads';
import { Database } from '../sql/database';
import { revisionOf } from '../sql/revision';
import { refreshDerived } from '../sql/verify';
import type { WriteAnswer, WriteRequest } from './background-write';
import { causeOf, writeTemporary } from './durable';
import { fingerprintOf, readWithRoom } from './file-bytes';
import { replayJournal } from './journal';

async function write({ file, journal, token }: WriteRequest): Promise<WriteAnswer> {
  try {
    const db = await Database.open(await readWithRoom(file));
    refreshDerived(db);
    replayJournal(db, journal);
    if (revisionOf(db).token !== token) return { failure: 'its journal cannot be read back' };
    const bytes = db.export();
    writeTemporary(file, bytes);
    return { fingerprint: fingerprintOf(bytes), size: bytes.length };
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

void write(workerData as WriteRequest).then((answer) => parentPort?.postMessage(answer));
