import { parentPort } from 'node:worker_threads';
import { answer, type Message, type Request } from '#shared/api/protocol';
import { dispatch } from './dispatch';
import type { ServiceCommands } from './service-thread';
import { Workstation } from './workstation';

const post = (message: Message): void => parentPort?.postMessage(message);
const workstation = new Workstation({ onEvent: (event) => post({ event }) });

const commands: ServiceCommands = {
  call: ({ name, input }) => dispatch(name, input, workstation),
  openStudy: (file) => workstation.openStudy(file),
  createStudy: (file) => workstation.createStudy(file),
  close: () => workstation.close(),
};

parentPort?.on('message', async ({ id, name, input }: Request) => {
  post(await answer(id, () => commands[name as keyof ServiceCommands](input as never)));
});
