import { defineStore } from 'pinia';
import { ref } from 'vue';
import type { MenuCommand } from '#shared/api/desktop';
import { UserError } from '#shared/errors';
import { bytesOf, pickFiles, type PickedFile } from '../host/files';
import { isTyping } from '../host/keys';
import { call, desktop } from '../host/service';
import { useImportStore } from '../import/store';
import { useSavingStore } from '../labelling/saving';
import { useAnalysisStore } from '../stores/analysis';
import { useSessionStore, type ViewName } from '../stores/session';
import { useStudyStore } from '../stores/study';

/** What menus, buttons and shortcuts can ask of the application as a whole. */
export const useCommands = defineStore('commands', () => {
  const session = useSessionStore();
  const study = useStudyStore();
  const analysis = useAnalysisStore();
  const dialog = ref<'new-study' | 'about' | 'backups' | null>(null);
  let namingEnded = (): void => {};

  function closeDialog(): void {
    dialog.value = null;
    namingEnded();
  }

  /** Resolves when the user has made a study or given up. */
  async function newStudy(): Promise<void> {
    if (desktop) return call('desktop.newStudy', null);
    dialog.value = 'new-study';
    await new Promise<void>((resolve) => (namingEnded = resolve));
  }

  /** Has the user make a study where none is open. False where they did not. */
  async function ensureStudy(): Promise<boolean> {
    if (session.state?.study) return true;
    await newStudy();
    return (await call('session.state', null)).study !== null;
  }

  async function adopt({ file }: PickedFile): Promise<void> {
    await call('session.adoptStudy', { name: file.name, bytes: await bytesOf(file) });
  }

  async function openStudy(): Promise<void> {
    if (desktop) return call('desktop.openStudy', null);
    const [picked] = await pickFiles({ multiple: false, accept: '.partum' });
    if (picked) await adopt(picked);
  }

  async function importFiles(files: PickedFile[]): Promise<void> {
    if (files.length === 1 && files[0].path.endsWith('.partum')) {
      throw new UserError(
        `${files[0].path} is a study. Open it with “Open a study”, or merge it in the Team view.`,
      );
    }
    if (files.length > 0 && (await ensureStudy())) await useImportStore().begin(files);
  }

  /** A field commits when it loses the focus. */
  function commitTyping(): void {
    if (document.activeElement instanceof HTMLElement && isTyping(document.activeElement))
      document.activeElement.blur();
  }

  async function run(command: MenuCommand): Promise<void> {
    switch (command) {
      case 'import-files':
      case 'import-folder':
        return importFiles(await pickFiles({ folder: command === 'import-folder' }));
      case 'analyse':
        return analysis.run();
      case 'undo':
      case 'redo':
        // In a field it is the typing that is undone.
        return isTyping(document.activeElement) ? void document.execCommand(command) : study[command]();
      case 'about':
      case 'backups':
        return void (dialog.value = command);
      case 'closing':
        commitTyping();
        // Requests are served in order, so this answer comes after that of every edit.
        await call('session.state', null);
        return call('desktop.readyToClose', { failed: useSavingStore().failed.length });
      default:
        session.view = command.slice('show-'.length) as ViewName;
    }
  }

  return { dialog, closeDialog, newStudy, ensureStudy, openStudy, importFiles, commitTyping, run };
});
