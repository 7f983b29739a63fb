// Loaded with --import: reports each TCP connection, UDP datagram and name look-up that the process attempts.
import dgram from 'node:dgram';
import dns from 'node:dns';
import net from 'node:net';

function watch(owner, method, describe) {
  const original = owner[method];
  owner[method] = function (...args) {
    console.error(`contacted ${describe(...args)}`);
    return original.apply(this, args);
  };
}

watch(net.Socket.prototype, 'connect', (...args) => {
  const [target, host] = args.flat();
  return typeof target === 'object' ? `${target.host}:${target.port}` : `${host}:${target}`;
});
watch(dgram.Socket.prototype, 'send', () => 'by UDP');
watch(dns, 'lookup', (host) => host);
watch(dns.promises, 'lookup', (host) => host);
