import type { PairReport } from '#shared/api/team';
import type { Edit } from '#shared/study/edits';
import { CONSENSUS } from '#shared/study/tables';
import { commonClasses, groupAgreement, pairAgreement, type GroupAgreement } from '#shared/team/agreement';
import { compareLabels, isAgreed } from '#shared/team/comparison';
import { adoptAgreed, adoptMajority, verdictsOn } from '#shared/team/consensus';
import type { Study } from '../study';
import { labelsOf } from './annotators';

const recordingIds = (study: Study): string[] =>
  study.rows('recordings', { deleted: false }).map(({ id }) => id);

/** `adoption` puts what both agree on into the consensus layer. */
export function comparePair(study: Study, a: string, b: string): PairReport & { adoption: Edit[] } {
  const comparisons = compareLabels(labelsOf(study, a), labelsOf(study, b), recordingIds(study));
  const verdicts = verdictsOn(comparisons, labelsOf(study, CONSENSUS));
  const adoption = adoptAgreed(comparisons, verdicts);
  return {
    agreement: pairAgreement(comparisons),
    disagreements: comparisons
      .map((comparison, index) => ({ comparison, verdict: verdicts[index] }))
      .filter(({ comparison }) => !isAgreed(comparison)),
    adoptable: adoption.length,
    adoption,
  };
}

/** `adoption` puts the majority's classes into the consensus layer. */
export function compareGroup(
  study: Study,
  annotators: string[],
): GroupAgreement & { adoptable: number; adoption: Edit[] } {
  const classesOf = (annotator: string) => study.rows('classes', { annotator });
  const common = commonClasses([...new Set(annotators)].map(classesOf), recordingIds(study));
  const adoption = adoptMajority(common, classesOf(CONSENSUS));
  return { ...groupAgreement(common), adoptable: adoption.length, adoption };
}
