package io.coopsdr.radio.emulator;

import io.coopsdr.radio.wire.Message;
import io.coopsdr.radio.wire.Wire;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One TCP connection, worked by the node's own thread. No queue or second thread stands between the
 * socket and the modem: the socket's buffer is the only backlog, and TCP passes the pressure back.
 */
final class Connection implements Closeable {
  private static final int RECEIVE_BUFFER_BYTES = 2 << 20;
  private static final long CONNECT_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final SocketChannel channel = SocketChannel.open();
  private final Selector selector;
  private final SelectionKey key;
  private final long openedNanos = System.nanoTime();
  private final ByteBuffer inbound;

  /** Starts to connect. Closing the selector, from any thread, ends any wait with an exception. */
  Connection(InetSocketAddress server, Selector selector, ByteBuffer inbound) throws IOException {
    this.selector = selector;
    this.inbound = inbound.limit(0);
    try {
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
      channel.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
      key = channel.register(selector, 0);
      channel.connect(server);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** Whether the connection came up within the time. */
  boolean establish(long millis) throws IOException {
    if (!channel.finishConnect()) {
      await(SelectionKey.OP_CONNECT, millis);
    }
    if (!channel.finishConnect()) {
      if (System.nanoTime() - openedNanos > CONNECT_NANOS) {
        throw new ConnectException("no answer");
      }
      return false;
    }
    // With nobody listening, TCP can pick the server's port for this end and join it to itself.
    if (channel.getLocalAddress().equals(channel.getRemoteAddress())) {
      channel.setOption(StandardSocketOptions.SO_LINGER, 0);
      throw new ConnectException("nothing listens there");
    }
    return true;
  }

  /** The next message, valid until the next call, or null if none is complete after one wait. */
  @Nullable Message read(long millis) throws IOException {
    Message message = Wire.decode(inbound, Wire.MAX_BLOCK_BYTES);
    if (message != null) {
      return message;
    }
    await(SelectionKey.OP_READ, millis);
    inbound.compact();
    int read = channel.read(inbound);
    inbound.flip();
    if (read < 0) {
      throw new EOFException("it closed the connection");
    }
    return Wire.decode(inbound, Wire.MAX_BLOCK_BYTES);
  }

  /** Writes a whole message, waiting for as long as the emulator pushes back. */
  void write(Message message) throws IOException {
    ByteBuffer[] parts = Wire.encode(message);
    channel.write(parts);
    while (parts[0].hasRemaining() || parts[1].hasRemaining()) {
      await(SelectionKey.OP_WRITE, 100);
      channel.write(parts);
    }
  }

  private void await(int operation, long millis) throws IOException {
    key.interestOps(operation);
    selector.select(ready -> {}, millis);
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("interrupted");
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
