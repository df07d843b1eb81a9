import manifest from '../package.json';

export const VERSION: string = manifest.version;

export const DISCLAIMER =
  'For research only. Partum is not a medical device and must not guide clinical care.';
