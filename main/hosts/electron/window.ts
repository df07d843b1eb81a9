import { BrowserWindow, nativeTheme, protocol, session, type Session } from 'electron';
import { distPath } from '#main/dist-path';
import { DARK, LIGHT } from '#shared/figures/theme';
import { rendererFile } from '../renderer-files';

const SCHEME = 'partum';
const ORIGIN = `${SCHEME}://app`;
export const WINDOW_URL = `${ORIGIN}/`;

/** A scheme of our own, because a page on file:// may read any file. Call it before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** Kept in memory, so no patient data lands in a cache, and shut off from the network. */
function sealedSession(): Session {
  const sealed = session.fromPartition('partum', { cache: false });
  sealed.protocol.handle(SCHEME, async ({ url }) => {
    const { body, ...init } = await rendererFile(new URL(url).pathname);
    return new Response(body, init);
  });
  sealed.webRequest.onBeforeRequest(({ url }, decide) => {
    decide({ cancel: ![WINDOW_URL, `blob:${WINDOW_URL}`, 'data:'].some((own) => url.startsWith(own)) });
  });
  sealed.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  sealed.setPermissionCheckHandler(() => false);
  sealed.on('will-download', (event) => event.preventDefault());
  // The spelling checker would fetch its dictionaries.
  for (const each of [sealed, session.defaultSession]) {
    each.setSpellCheckerLanguages([]);
    each.setSpellCheckerEnabled(false);
  }
  return sealed;
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Partum',
    icon: distPath('icon.png'),
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 600,
    backgroundColor: (nativeTheme.shouldUseDarkColors ? DARK : LIGHT).background,
    webPreferences: {
      session: sealedSession(),
      preload: distPath('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  const contents = window.webContents;
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  return window;
}
