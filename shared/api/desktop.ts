import * as z from 'zod';
import { call } from './call';

const file = z.object({ name: z.string().min(1).max(1000), bytes: z.instanceof(Uint8Array) });

/** The calls that Electron's main process answers itself, each through a native dialog. */
export const desktopCalls = {
  'desktop.newStudy': call(z.null()).returns(),
  'desktop.openStudy': call(z.null()).returns(),
  /** Both give the place that the user chose, or null where they cancelled. */
  'desktop.saveFile': call(file).returns<string | null>(),
  'desktop.saveFolder': call(z.object({ name: z.string().min(1), files: z.array(file) })).returns<
    string | null
  >(),
  /** The window has sent its last edit. `failed` counts those that could not be saved. */
  'desktop.readyToClose': call(z.object({ failed: z.number() })).returns(),
};

export type MenuCommand =
  | 'import-files'
  | 'import-folder'
  | 'analyse'
  | 'undo'
  | 'redo'
  | 'backups'
  | 'about'
  | 'manual'
  | 'help'
  | 'closing'
  | `show-${'table' | 'groups' | 'cohort' | 'team' | 'export'}`;

/** The one object that the preload script gives the window. */
export interface DesktopBridge {
  send(request: Uint8Array): void;
  onMessage(listener: (message: Uint8Array) => void): void;
  onCommand(listener: (command: MenuCommand) => void): void;
}
