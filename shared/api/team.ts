import * as z from 'zod';
import type { ByPart, GroupAgreement, PairAgreement } from '#shared/team/agreement';
import { batchPlanSchema } from '#shared/team/batches';
import type { QuestionCount } from '#shared/team/consensus';
import type { ChangeInWords } from '#shared/team/describe-change';
import type { MergeReport } from '#shared/team/describe-merge';
import { call } from './call';

export interface AnnotatorSummary {
  name: string;
  marks: number;
  /** Counts of recordings. */
  classed: number;
  reviewed: number;
  /** Their marks that exclude or restore signal, and whether those count in the study's analyses. */
  exclusions: number;
  exclusionsCount: boolean;
  /** The readings in their batches, repeats among them, and those of them that are reviewed. */
  assigned: number;
  done: number;
}

export const NO_WORK = {
  marks: 0,
  classed: 0,
  reviewed: 0,
  exclusions: 0,
  exclusionsCount: true,
  assigned: 0,
  done: 0,
};

export interface PairReport {
  agreement: PairAgreement;
  /** In the order of the recordings. The questions themselves are found in the recording that is open. */
  counts: QuestionCount[];
}

export interface GroupReport {
  agreement: ByPart<GroupAgreement>;
  /** The classes that a majority gave and the consensus layer lacks. */
  adoptable: number;
}

/** `a` is the reader, and `b` a further reading of theirs. */
export interface SelfAgreement {
  a: string;
  b: string;
  agreement: PairAgreement;
}

/** `before` is the study's version, and `after` the copy's. */
export interface Conflict extends ChangeInWords {
  key: string;
  file: string;
  canKeepBoth: boolean;
}

export interface TrailEntry {
  number: number;
  at: string;
  author: string;
  description: string;
  /** True where it was made in another copy and merged in. */
  merged: boolean;
  /** The first few of `changeCount`. */
  changes: ChangeInWords[];
  changeCount: number;
}

export const CONFLICT_CHOICES = ['study', 'copy', 'both'] as const;
export type ConflictChoice = (typeof CONFLICT_CHOICES)[number];

const name = z.string().trim().min(1).max(200);
const pair = z.object({ a: z.string(), b: z.string() });
const annotators = z.object({ annotators: z.array(z.string()) });
const recordings = z.enum(['all', 'included', 'grouped']);
export type RecordingChoice = z.infer<typeof recordings>;

export const teamCalls = {
  'team.annotators': call(z.null()).returns<AnnotatorSummary[]>(),
  'team.addAnnotator': call(z.object({ name })).returns(),
  'team.renameAnnotator': call(z.object({ from: z.string(), to: name })).returns(),
  'team.countExclusions': call(z.object({ name: z.string(), counts: z.boolean() })).returns(),

  'team.compare': call(pair).returns<PairReport>(),
  'team.groupAgreement': call(annotators).returns<GroupReport>(),
  'team.selfAgreement': call(z.null()).returns<SelfAgreement[]>(),
  /** Of every pair of annotators, and of all together. */
  'team.agreementCsv': call(z.null()).returns<string>(),
  'team.adoptAgreed': call(pair).returns(),
  'team.adoptMajority': call(annotators).returns(),

  'team.countRecordings': call(z.object({ recordings })).returns<number>(),
  'team.dealBatches': call(z.object({ plan: batchPlanSchema, recordings })).returns(),
  'team.batchCopy': call(z.object({ number: z.number() })).returns<Uint8Array>(),
  /** Which recording each neutral id stands for, as CSV. */
  'team.batchKey': call(z.null()).returns<string>(),
  'team.blindedCopy': call(
    z.object({ annotator: name, recordings, neutralIds: z.boolean().default(false) }),
  ).returns<Uint8Array>(),
  /** The open study as one file, to send to a colleague. */
  'team.wholeCopy': call(z.null()).returns<Uint8Array>(),
  'team.merge': call(
    z.object({ name: z.string().max(500), bytes: z.instanceof(Uint8Array) }),
  ).returns<MergeReport>(),
  'team.conflicts': call(z.null()).returns<Conflict[]>(),
  'team.resolve': call(z.object({ keys: z.array(z.string()), keep: z.enum(CONFLICT_CHOICES) })).returns(),

  /** Newest first, from below the entry numbered `below`. */
  'team.audit': call(
    z.object({ search: z.string().max(200), below: z.number().optional(), limit: z.int().min(1).max(1000) }),
  ).returns<TrailEntry[]>(),
  /** Every change that matches, as CSV. */
  'team.auditCsv': call(z.object({ search: z.string().max(200) })).returns<string>(),
};
