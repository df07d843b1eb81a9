import { group } from 'd3-array';
import { signalsCsv, type SignalNotes } from '#main/formats/write/signals';
import { wfdbFiles } from '#main/formats/write/wfdb';
import { unpackSignals } from '#main/study/signal-codec';
import type { PackedSignals } from '#main/study/study';
import { prepare } from '#shared/analysis/prepare';
import type { MeasuredMark } from '#shared/export/content';
import type { Document } from '#shared/export/document';
import type { Drawing } from '#shared/export/drawing';
import type { ExportOptions, Written } from '#shared/export/options';
import type { ComputedLabels } from '#shared/labels/computed';
import type { Mark } from '#shared/labels/kinds';
import { measureContext, measureMark } from '#shared/labels/measures';
import type { Overrides } from '#shared/parameters/spec';
import type { AnalysisInput, CleanSignal } from '#shared/signal/clean';
import { coefficientFile } from './coefficient-files';
import { cohortFigures } from './cohort-figures';
import type { CtgInput } from './ctg-content';
import { inspectionFigures, type InspectionInput } from './inspection';
import { printing } from './printing';
import { tableFiles } from './table-files';
import { textFile } from './text-file';

export interface PackedInput extends Omit<AnalysisInput, 'recording'> {
  signals: PackedSignals;
  overrides: Overrides;
}

function cleanSignal({ signals, overrides, ...rest }: PackedInput): CleanSignal {
  return prepare({ ...rest, recording: unpackSignals(signals) }, overrides);
}

/** Of the files that a task wrote, those that have their memory to themselves. */
export function buffersOfFiles(result: unknown): ArrayBuffer[] {
  const { files = [] } = (result ?? {}) as Partial<Written>;
  return files.flatMap(({ bytes }) =>
    bytes.byteLength === bytes.buffer.byteLength ? [bytes.buffer as ArrayBuffer] : [],
  );
}

export const exportTasks = {
  tableFiles,

  coefficientFile,
  /** Each annotator's marks are measured against that annotator's own baseline and contractions. */
  measureMarks({
    input,
    marks,
    baseline,
  }: {
    input: PackedInput;
    marks: Mark[];
    baseline: ComputedLabels['baseline'];
  }): MeasuredMark[] {
    const signal = cleanSignal(input);
    return [...group(marks, ({ annotator }) => annotator).values()].flatMap((own) => {
      const context = measureContext(signal, own, baseline);
      return own.map((mark) => ({ ...mark, measures: measureMark(mark, context) }));
    });
  },

  cohortFigures,

  inspectionFigures: ({ input, ...rest }: InspectionInput & { input: PackedInput }) =>
    inspectionFigures({ ...input, recording: unpackSignals(input.signals) }, rest),

  figureFiles: (task: {
    stem: string;
    drawing: Drawing;
    options: Pick<ExportOptions, 'figureFormats' | 'dpi'>;
  }) => printing().figureFiles(task.stem, task.drawing, task.options),

  reportFiles: ({ report, page }: { report: Document; page: ExportOptions['page'] }) =>
    printing().reportFiles(report, page),

  ctgFile: ({ name, input, ...rest }: CtgInput & { name: string; input: PackedInput }) =>
    printing().ctgFile(name, cleanSignal(input), rest),

  signalFiles(task: {
    stem: string;
    record: string;
    signals: PackedSignals;
    notes: SignalNotes;
    formats: ExportOptions['signalFormats'];
  }): Written {
    const { stem, record, notes, formats } = task;
    const recording = unpackSignals(task.signals);
    const csv = formats.includes('csv')
      ? [textFile(`signals/csv/${stem}.csv`, signalsCsv(recording, notes))]
      : [];
    const wfdb = formats.includes('wfdb') ? wfdbFiles(record, recording, notes) : [];
    return { files: [...csv, ...wfdb.map(({ name, bytes }) => ({ name: `signals/wfdb/${name}`, bytes }))] };
  },
};
