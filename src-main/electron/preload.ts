import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { ServiceEvent, Transport } from '../api/contract.ts';
import { CALL_CHANNEL, EVENT_CHANNEL } from './channels.ts';

const transport: Transport = {
  call: (channel, request, opening) => ipcRenderer.invoke(CALL_CHANNEL, channel, request, opening),
  subscribe(listener) {
    // The page must not see Electron's event object, which leads back to ipcRenderer.
    const forward = (_ipcEvent: unknown, event: ServiceEvent) => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld('rephase', {
  ...transport,
  pathOf: (file: File) => webUtils.getPathForFile(file),
});
