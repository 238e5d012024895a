// Preloaded into the Community Solid Server, which takes only a port and would listen on every interface. This hands
// it the loopback socket that the test has bound already, so that no other process can take the port in between.
const http = require('node:http');
const net = require('node:net');

http.Server.prototype.listen = function listen(...options) {
  const callbacks = options.filter(option => typeof option === 'function');
  return net.Server.prototype.listen.call(this, { fd: Number(process.env.LOOPBACK_SOCKET) }, ...callbacks);
};
