import type { Recording } from '#shared/signal/recording';
import type { ClinicalRecord } from '#shared/study/tables';

/** What a reader makes of a file. */
export interface ReadRecording {
  /** The file's name without its ending, or the record's own name. */
  id: string;
  format: string;
  recording: Recording;
  /** By the keys of the built-in clinical fields. */
  clinical: ClinicalRecord;
  /** Every header field, verbatim. */
  header: [name: string, value: string][];
  startedAt: string | null;
  credit: string | null;
  simulated: boolean;
  warnings: string[];
}
