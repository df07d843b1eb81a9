import { tableSectionsOf } from '#shared/cohort/sections/index';
import { csvLines, csvText, type Cell } from '#shared/csv';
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
import { resultTablesOf, standaloneTable, statisticsTable } from '#shared/export/tables/statistics';
import { subjectsTable } from '#shared/export/tables/subjects';
import { computedEventsTable, windowsTable } from '#shared/export/tables/windows';
import { sha256 } from './output';
import { bytesOfPieces, textFile } from './text-file';
import { workbookFile } from './workbook';

export interface TablesInput {
  rows: StudyRows;
  results: StudyResults | null;
  parts: Part[];
}

/** Another processor or runtime may differ in the last of a double's digits. */
const [COMPARED_DIGITS, COMPARED_DECIMALS] = [8, 10];

const comparedText = (cell: Cell): string =>
  typeof cell === 'number' ? Number(cell.toFixed(COMPARED_DECIMALS)).toPrecision(COMPARED_DIGITS) : '';

/** Blind to the order of the rows and to all text, so that an anonymised export has the same. */
function numbersHash({ columns, rows }: DataTable): string {
  const lines = rows.map((row) =>
    row.map((cell, i) => (columns[i].key === 'row' ? '' : comparedText(cell))).join(),
  );
  return sha256(lines.sort().join('\n'));
}

function csvFile({ name, columns, rows }: DataTable): ExportFile {
  return { name: `${name}.csv`, bytes: bytesOfPieces(csvLines([columns.map(({ key }) => key), ...rows])) };
}

function cohortTables(rows: StudyRows, results: StudyResults) {
  const provenance = cohortProvenance(rows, results.evaluation);
  const sections = tableSectionsOf(results.evaluation).map(({ id, title, blocks }) => ({
    id,
    title,
    blocks: blocks(),
  }));
  return {
    measured: [
      subjectsTable(results),
      windowsTable(rows, results),
      statisticsTable(sections, provenance),
      computedEventsTable(rows, results),
    ],
    detailed: [modelInputsTable(rows, results), foldsTable(rows, results)],

    resultFiles: resultTablesOf(sections).map((table) =>
      textFile(`results/${table.id}.csv`, csvText(standaloneTable(table, provenance))),
    ),
  };
}

/** The CSV files and the workbook, and the hashes by which a manifest knows the same numbers again. */
export function tableFiles({
  rows,
  results,
  parts,
}: TablesInput): Written & { numbers: Record<string, string> } {
  const { measured = [], detailed = [], resultFiles = [] } = results ? cohortTables(rows, results) : {};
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
    ? workbookFile('study.xlsx', [...all, dictionary])
    : { files: [] };
  const numbers = Object.fromEntries(
    [...measured, ...detailed].map((table) => [table.name, numbersHash(table)]),
  );
  return { ...workbook, files: [...files, ...workbook.files], numbers };
}
