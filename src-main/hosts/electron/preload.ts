/** Runs in the sandbox, as one CommonJS file. The page gets these five functions and nothing of Electron itself. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, Push } from '../../workstation/bridge.ts';
import { CHANNELS } from './channels.ts';

const bridge: Bridge = {
  call: (call, method, parameters) => ipcRenderer.invoke(CHANNELS.call, call, method, parameters),
  cancel: (call) => ipcRenderer.send(CHANNELS.cancel, call),
  listen: (listener) => void ipcRenderer.on(CHANNELS.push, (_event, push: Push) => listener(push)),
  saveFile: (name, bytes) => ipcRenderer.invoke(CHANNELS.saveFile, name, bytes),
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('counterweight', bridge);
