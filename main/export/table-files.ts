import type { MessagePort } from 'node:worker_threads';
import { tableSectionsOf } from '#shared/cohort/sections/index';
import { csvLines, csvText } from '#shared/csv';
import { cohortProvenance, type StudyResults, type StudyRows } from '#shared/export/content';
import type { ExportFile, Part, Written } from '#shared/export/options';
import { dictionaryOf, type DataTable } from '#shared/export/tables/data-table';
import {
  annotationsCsv,
  annotationsTable,
  bloodSamplesTable,
  classesTable,
  protocolTable,
} from '#shared/export/tables/labels';
import { foldsTable, modelInputsTable } from '#shared/export/tables/models';
import {
  builtSections,
  resultTablesOf,
  standaloneTable,
  statisticsTable,
} from '#shared/export/tables/statistics';
import { subjectsTable } from '#shared/export/tables/subjects';
import { computedEventsTable, windowsTable } from '#shared/export/tables/windows';
import { numbersHash } from './numbers-hash';
import { receivedSections } from './shared-sections';
import { bytesOfPieces, textFile } from './text-file';
import { workbookFile } from './workbook';

export interface TablesInput {
  rows: StudyRows;
  results: StudyResults | null;
  parts: Part[];
  fromFigures: MessagePort;
}

function csvFile({ name, columns, rows }: DataTable): ExportFile {
  return { name: `${name}.csv`, bytes: bytesOfPieces(csvLines([columns.map(({ key }) => key), ...rows])) };
}

async function cohortTables(rows: StudyRows, results: StudyResults, fromFigures: MessagePort) {
  const [subjects, windows] = [subjectsTable(results), windowsTable(rows, results)];
  const events = computedEventsTable(rows, results);
  const detailed = [modelInputsTable(rows, results), foldsTable(rows, results)];
  // Last, so that there is little to wait for.
  const sections =
    (await receivedSections(fromFigures)) ?? builtSections(tableSectionsOf(results.evaluation));
  const provenance = cohortProvenance(rows, results.evaluation);
  return {
    measured: [subjects, windows, statisticsTable(sections, provenance), events],
    detailed,
    resultFiles: resultTablesOf(sections).map((table) =>
      textFile(`results/${table.id}.csv`, csvText(standaloneTable(table, provenance))),
    ),
  };
}

/** The CSV files and the workbook, and the hashes by which a manifest knows the same numbers again. */
export async function tableFiles({
  rows,
  results,
  parts,
  fromFigures,
}: TablesInput): Promise<Written & { numbers: Record<string, string> }> {
  const {
    measured = [],
    detailed = [],
    resultFiles = [],
  } = results ? await cohortTables(rows, results, fromFigures) : {};
  const [annotations, classes] = [annotationsTable(rows), classesTable(rows)];
  const experiment = results ? [bloodSamplesTable(rows), protocolTable(rows)] : [];
  const all = [...measured.slice(0, 2), annotations, ...measured.slice(2), classes, ...experiment];
  const dictionary = dictionaryOf([...all, ...detailed]);

  const files: ExportFile[] = [];
  if (parts.includes('tables'))
    files.push(...[...measured, ...detailed, ...experiment].map(csvFile), ...resultFiles);
  if (parts.includes('annotations'))
    files.push(textFile('annotations.csv', annotationsCsv(annotations)), csvFile(classes));
  if (files.length > 0) files.push(csvFile(dictionary));
  const workbook = parts.includes('workbook')
    ? await workbookFile('study.xlsx', [...all, dictionary])
    : { files: [] };
  const numbers = Object.fromEntries(
    [...measured, ...detailed].map((table) => [table.name, numbersHash(table)]),
  );
  return { ...workbook, files: [...files, ...workbook.files], numbers };
}
