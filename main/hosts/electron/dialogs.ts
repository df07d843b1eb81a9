import { dialog, type BrowserWindow } from 'electron';
import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { studiesFolder } from '#main/user-folders';
import { dispatcher } from '#main/workstation/handler';
import type { ServiceThread } from '#main/workstation/service-thread';
import { STUDY_ENDING } from '#main/workstation/user-profile';
import { writeInside, writeUserFile } from '#main/write-files';
import { desktopCalls } from '#shared/api/desktop';
import { UserError } from '#shared/errors';
import { safeFileName } from '#shared/file-name';
import { countOf } from '#shared/format';

export interface Desktop {
  window: BrowserWindow;
  service: ServiceThread;
  readyToClose(failedEdits: number): void;
}

const filters = [{ name: 'Partum study', extensions: [STUDY_ENDING.slice(1)] }];

/** Every path here comes from a native dialog, never from the window. */
export const dispatchDesktop = dispatcher<typeof desktopCalls, Desktop>(desktopCalls, {
  'desktop.newStudy': async (_, { window, service }) => {
    mkdirSync(studiesFolder(), { recursive: true });
    const defaultPath = path.join(studiesFolder(), `Study${STUDY_ENDING}`);
    const { filePath } = await dialog.showSaveDialog(window, { title: 'New study', defaultPath, filters });
    if (!filePath) return;
    const file = filePath.endsWith(STUDY_ENDING) ? filePath : filePath + STUDY_ENDING;
    if (existsSync(file))
      throw new UserError(`${file} exists already, and a study is never replaced. Choose another name.`);
    await service.createStudy(file);
  },

  'desktop.openStudy': async (_, { window, service }) => {
    const options = { title: 'Open a study', defaultPath: studiesFolder(), filters };
    const [file] = (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths;
    if (file) await service.openStudy(file);
  },

  'desktop.saveFile': async ({ name, bytes }, { window }) => {
    const { filePath } = await dialog.showSaveDialog(window, { defaultPath: safeFileName(name) });
    if (!filePath) return null;
    await writeUserFile(filePath, bytes);
    return filePath;
  },

  'desktop.saveFolder': async ({ name, files }, { window }) => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: 'Choose where to put the files',
      properties: ['openDirectory', 'createDirectory'],
    });
    if (filePaths.length === 0) return null;
    const wanted = path.join(filePaths[0], safeFileName(name));
    let folder = wanted;
    for (let copy = 2; existsSync(folder); copy++) folder = `${wanted} ${copy}`;
    for (const file of files) await writeInside(folder, file.name, file.bytes);
    return folder;
  },

  'desktop.readyToClose': ({ failed }, { readyToClose }) => readyToClose(failed),
});

export async function confirmLoss(window: BrowserWindow, failedEdits: number): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `${countOf(failedEdits, 'edit')} could not be saved.`,
    detail: 'The Label tab says why, and lets you try again.',
    buttons: ['Stay', 'Close anyway'],
    cancelId: 0,
  });
  return response === 1;
}
