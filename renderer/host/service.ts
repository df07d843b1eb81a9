import { onScopeDispose, ref } from 'vue';
import type { z } from 'zod';
import type { ResultOf } from '#shared/api/call';
import type { DesktopBridge, desktopCalls } from '#shared/api/desktop';
import type { ServiceEvent } from '#shared/api/events';
import type { CALLS } from '#shared/api/index';
import { Caller, type Message } from '#shared/api/protocol';
import { fromWire, toWire } from '#shared/api/wire';
import { UserError } from '#shared/errors';

type Calls = typeof CALLS & typeof desktopCalls;

/** Undefined in a browser. */
export const desktop = (window as { partum?: DesktopBridge }).partum;

/** False once the browser has lost its server. */
export const connected = ref(true);

export const DISCONNECTED =
  'Partum is no longer running, so nothing more can be saved. Start it again and open the new address.';

const listeners = new Set<(event: ServiceEvent) => void>();
const send = desktop ? connectDesktop(desktop) : connectSocket();
const caller = new Caller(
  (request) => send(toWire(request)),
  (event) => listeners.forEach((listener) => listener(event)),
);

function receive(bytes: Uint8Array): void {
  caller.receive(fromWire(bytes) as Message);
}

function connectDesktop(bridge: DesktopBridge): (bytes: Uint8Array<ArrayBuffer>) => void {
  bridge.onMessage(receive);
  return (bytes) => bridge.send(bytes);
}

function connectSocket(): (bytes: Uint8Array<ArrayBuffer>) => void {
  const socket = new WebSocket(new URL('service', location.href).href.replace(/^http/, 'ws'));
  const early: Uint8Array<ArrayBuffer>[] = [];
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => early.splice(0).forEach((bytes) => socket.send(bytes));
  socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => receive(new Uint8Array(data));
  socket.onclose = () => {
    connected.value = false;
    caller.failAll(new UserError(DISCONNECTED));
  };
  return (bytes) => {
    if (socket.readyState === WebSocket.CONNECTING) early.push(bytes);
    else if (socket.readyState === WebSocket.OPEN) socket.send(bytes);
    else throw new UserError(DISCONNECTED);
  };
}

export function call<Name extends keyof Calls>(
  name: Name,
  input: z.input<Calls[Name]['input']>,
): Promise<ResultOf<Calls[Name]>> {
  return caller.call(name, input) as Promise<ResultOf<Calls[Name]>>;
}

/** Listens for as long as the calling component or store lives. */
export function onServiceEvent<Type extends ServiceEvent['type']>(
  type: Type,
  handle: (event: Extract<ServiceEvent, { type: Type }>) => void,
): void {
  const listener = (event: ServiceEvent): void => {
    if (event.type === type) handle(event as Extract<ServiceEvent, { type: Type }>);
  };
  listeners.add(listener);
  onScopeDispose(() => listeners.delete(listener));
}
