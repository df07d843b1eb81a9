import { FIGO_CLASSES, type FigoClass } from '#shared/study/tables';
import type { AnalysedSubject } from '../analysed-subject';
import type { FigoSource } from '../groups/definition';
import { UNFITTED, type Rule, type Score } from './rule';

/** The benchmark: the class that the groups use, and the computed class where that is another. */
export function figoRules({ source, suspiciousIs }: FigoSource, computed: boolean): Rule<Score, null>[] {
  const rule = (
    name: string,
    label: string,
    classOf: (subject: AnalysedSubject) => FigoClass | null | undefined,
  ): Rule<Score, null> => ({
    ...UNFITTED,
    name,
    label,
    definition: 'The FIGO class: 0 is normal, 1 suspicious and 2 pathological.',
    direction: 1,
    threshold: suspiciousIs === 'normal' ? 1.5 : 0.5,
    headline: true,
    read(subject) {
      const figo = classOf(subject);
      if (!figo) return { missing: 'it has no FIGO class' };
      if (figo === 'suspicious' && suspiciousIs === 'neither')
        return { missing: 'the suspicious class counts as neither normal nor abnormal' };
      return { value: FIGO_CLASSES.indexOf(figo) };
    },
  });
  const byProduct = rule(
    'morphology.figo',
    'FIGO class, computed',
    ({ computedFigo }) => computedFigo?.class,
  );
  if (source === 'computed') return [byProduct];
  const label = computed ? 'FIGO class, labelled (some computed)' : 'FIGO class, labelled';
  return [rule('figo', label, ({ figo }) => figo?.class), byProduct];
}

export function isFigoRule(name: string): boolean {
  return name.endsWith('figo');
}
