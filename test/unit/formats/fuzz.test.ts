import { expect, it } from 'vitest';
import { fuzz, fuzzSeeds } from '#test/support/fuzz-readers';

it.each(Object.entries(await fuzzSeeds()))(
  'damaged files give a message or a sound result: %s',
  async (_, files) => {
    expect(await fuzz(files, 50, 1)).toEqual([]);
  },
);
