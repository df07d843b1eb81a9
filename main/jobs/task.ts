/** Tells the thread that asked for a task how far it has come. */
export type ReportProgress = (done: number, total: number) => void;
