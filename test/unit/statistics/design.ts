import { transpose } from 'd3-array';

/** The design of a logistic regression, from one row of inputs for each subject. */
export const columnsOf = (rows) =>
  transpose(rows.map((row) => [1, ...row])).map((column) => Float64Array.from(column));
