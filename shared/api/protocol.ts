import * as z from 'zod';
import { errorFromData, errorToData, type ErrorData } from '#shared/errors';
import type { ServiceEvent } from './events';
import { fromWire } from './wire';

const requestSchema = z.strictObject({ id: z.number(), name: z.string(), input: z.unknown() });
export type Request = z.infer<typeof requestSchema>;

/** Undefined for anything but a well-formed request. */
export function readRequest(bytes: unknown): Request | undefined {
  try {
    return bytes instanceof Uint8Array ? requestSchema.parse(fromWire(bytes)) : undefined;
  } catch {
    return undefined;
  }
}

export type Answer = { id: number; result: unknown } | { id: number; error: ErrorData };

/** Answers and events share one channel, which keeps them in order. */
export type Message = Answer | { event: ServiceEvent };

export async function answer(id: number, work: () => unknown): Promise<Answer> {
  try {
    return { id, result: await work() };
  } catch (error) {
    return { id, error: errorToData(error) };
  }
}

/** The asking end of a channel, be it a thread's port, Electron's IPC or a socket. */
export class Caller {
  private nextId = 1;
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();

  constructor(
    private readonly send: (request: Request) => void,
    private readonly onEvent: (event: ServiceEvent) => void,
  ) {}

  call(name: string, input: unknown): Promise<unknown> {
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.send({ id, name, input });
      this.waiting.set(id, { resolve, reject });
    });
  }

  receive(message: Message): void {
    if ('event' in message) return this.onEvent(message.event);
    const caller = this.waiting.get(message.id);
    this.waiting.delete(message.id);
    if ('error' in message) caller?.reject(errorFromData(message.error));
    else caller?.resolve(message.result);
  }

  /** For when the other end is gone. */
  failAll(error: Error): void {
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }
}
