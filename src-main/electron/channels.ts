/** The only IPC channels: calls from the window, and events to it. */
export const CALL_CHANNEL = 'rephase:call';
export const EVENT_CHANNEL = 'rephase:event';
