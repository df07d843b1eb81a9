// ECharts and PDFKit are a bundle of their own, which a pool thread loads when it first prints.
// Inside the pool's script they would add a quarter of a second to the start of every thread.
export { ctgFile } from './ctg-pdf';
export { figureFiles } from './figure-files';
export { FigureSet } from './figure-set';
export { textWidth } from './fonts';
export { reportFiles } from './report-files';
