import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { PickedFile } from '../host/files';

export const useImportStore = defineStore('import', () => {
  const files = shallowRef<PickedFile[]>([]);

  /** Starts an import into the open study. */
  async function begin(picked: PickedFile[]): Promise<void> {
    files.value = picked;
  }

  return { files, begin };
});
