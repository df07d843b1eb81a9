// Loaded with --require into every thread: appends each connection and name look-up to PARTUM_TEST_CONNECTIONS.
const { appendFileSync } = process.getBuiltinModule('node:fs');

function record(owner, method, describe) {
  const real = owner[method];
  owner[method] = function (...args) {
    appendFileSync(process.env.PARTUM_TEST_CONNECTIONS, `${describe(...args.flat())}\n`);
    return real.apply(this, args);
  };
}

record(
  process.getBuiltinModule('node:net').Socket.prototype,
  'connect',
  (to) => `connect ${to.host}:${to.port}`,
);
record(process.getBuiltinModule('node:dgram').Socket.prototype, 'send', () => 'datagram');
record(process.getBuiltinModule('node:dns'), 'lookup', (name) => `lookup ${name}`);
