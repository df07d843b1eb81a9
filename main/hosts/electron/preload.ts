import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge } from '#shared/api/desktop';
import { COMMAND_CHANNEL, MESSAGE_CHANNEL, REQUEST_CHANNEL } from './channels';

// The listeners never see Electron's event object, which would hand them `ipcRenderer`.
const bridge: DesktopBridge = {
  send: (request) => ipcRenderer.send(REQUEST_CHANNEL, request),
  onMessage: (listener) => void ipcRenderer.on(MESSAGE_CHANNEL, (_event, message) => listener(message)),
  onCommand: (listener) => void ipcRenderer.on(COMMAND_CHANNEL, (_event, command) => listener(command)),
};

contextBridge.exposeInMainWorld('partum', bridge);
