import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import WebSocket from 'ws';
import { serveBrowser } from '#main/hosts/browser/server';
import { ServiceThread } from '#main/workstation/service-thread';
import { Caller } from '#shared/api/protocol';
import { fromWire, toWire } from '#shared/api/wire';
import { put } from '#shared/study/edits';
import { makeStudy } from '#test/support/make-study';

describe('the browser host', () => {
  let host, url;
  beforeAll(async () => {
    host = await serveBrowser({ study: await makeStudy([{ minutes: 5 }]) });
    url = new URL(host.url);
  });
  afterAll(() => host.close());

  async function get(path, headers = {}) {
    const [response] = await once(
      request({ host: url.hostname, port: url.port, path, headers }).end(),
      'response',
    );
    return response.resume();
  }

  async function connect(path = `${url.pathname}service`, options = {}) {
    const socket = new WebSocket(`ws://${url.host}${path}`, { origin: url.origin, ...options });
    await once(socket, 'open');
    const caller = new Caller(
      (message) => socket.send(toWire(message)),
      () => {},
    );
    socket.on('message', (bytes) => caller.receive(fromWire(bytes)));
    return { socket, call: (name, input) => caller.call(name, input) };
  }

  it('serves the window on the loopback address, under a strict policy', async () => {
    expect(url.hostname).toBe('127.0.0.1');
    const { statusCode, headers } = await get(url.pathname);
    expect(statusCode).toBe(200);
    expect(headers['content-security-policy']).toContain("default-src 'none'");
    expect(headers['content-security-policy']).not.toMatch(/'unsafe-(inline|eval)'/);
  });

  it('refuses a missing or wrong token, and a foreign Host or Origin', async () => {
    const wrong = `/${'x'.repeat(url.pathname.length - 2)}/`;
    const responses = await Promise.all([
      get('/'),
      get(wrong),
      get(url.pathname, { Host: `other.invalid:${url.port}` }),
      get(url.pathname, { Origin: 'http://other.invalid' }),
      get(url.pathname, { Origin: 'null' }),
    ]);
    expect(responses.map(({ statusCode }) => statusCode)).toEqual(Array(5).fill(403));
    await expect(connect('/service')).rejects.toThrow('403');
    await expect(connect(undefined, { origin: 'http://other.invalid' })).rejects.toThrow('403');
  });

  it('serves no file but the window’s own', async () => {
    for (const name of ['../cli.cjs', 'assets/../../cli.cjs', 'assets/..%2f..%2fcli.cjs', 'assets/..']) {
      expect((await get(url.pathname + name)).statusCode).toBe(404);
    }
  });

  it('checks the name and the arguments of every call', async () => {
    const { socket, call } = await connect();
    expect(await call('study.rows', { table: 'recordings' })).toMatchObject([{ id: 'S1' }]);
    await expect(call('openStudy', 'any.partum')).rejects.toThrow('There is no call');
    await expect(call('constructor', null)).rejects.toThrow('There is no call');
    await expect(call('study.rows', { table: 'sqlite_master' })).rejects.toThrow('refused');
    await expect(call('session.openKnown', { path: await makeStudy([]) })).rejects.toThrow(
      'not among the recent studies',
    );
    socket.send('not a request');
    expect((await once(socket, 'close'))[0]).toBe(1003);
  });

  it('says when its port is taken', async () => {
    await expect(serveBrowser({ port: Number(url.port) })).rejects.toThrow(/Choose another with --port/);
  });
});

it('a service thread that dies is started again, with a warning and every saved edit', async () => {
  const events = [];
  const service = new ServiceThread((event) => events.push(event));
  try {
    await service.openStudy(await makeStudy([{ minutes: 5 }]));
    const row = { recording: 'S1', field: 'ph', value: 7.1 };
    await service.call('study.edit', { description: 'pH', edits: [put('clinical', row)] });
    await service.worker.terminate();
    await expect
      .poll(() => service.call('study.rows', { table: 'clinical' }), { timeout: 60_000 })
      .toEqual([row]);
    expect(events).toContainEqual({
      type: 'warning',
      message: expect.stringMatching(/stopped.*saved is safe/),
    });
  } finally {
    await service.close();
  }
});
