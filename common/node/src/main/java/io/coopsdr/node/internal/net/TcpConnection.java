package io.coopsdr.node.internal.net;

import io.coopsdr.node.internal.net.TcpMessage.Kind;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/**
 * One end's socket of a connection that crosses the link. An end sends only what the other has room
 * for, so a program that does not read slows its own writer and nobody else.
 */
final class TcpConnection {
  /** The credit with which each direction starts. */
  static final int WINDOW_BYTES = 256 * 1024;

  static final int CHUNK_BYTES = 1400;

  /** Little is taken ahead of the link, so that Ctrl-C in a shell soon stops its output. */
  static final int READ_AHEAD_BYTES = 32 * 1024;

  private static final int CREDIT_STEP_BYTES = WINDOW_BYTES / 8;

  private final int id;
  private final SocketChannel socket;
  private final SelectionKey key;
  private final ByteBuffer toLink = ByteBuffer.allocate(READ_AHEAD_BYTES);
  private final ByteBuffer toSocket = ByteBuffer.allocate(WINDOW_BYTES);
  private boolean announced;
  private long creditBytes = WINDOW_BYTES;
  private int owedCreditBytes;
  private boolean inputEnded;
  private boolean finishSent;
  private boolean finishHeard;
  private boolean outputEnded;
  private boolean broken;

  /**
   * @param announced whether the other end knows of it already
   */
  TcpConnection(int id, SocketChannel socket, Selector selector, boolean announced)
      throws IOException {
    this.id = id;
    this.socket = socket;
    this.announced = announced;
    socket.configureBlocking(false);
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
    // Any end but an orderly one, kill -9 too, is a reset: a cut stream must not look whole.
    socket.setOption(StandardSocketOptions.SO_LINGER, 0);
    key = socket.register(selector, 0, this);
  }

  int id() {
    return id;
  }

  boolean isAnnounced() {
    return announced;
  }

  /** Says what the next selection should look for. */
  void prepare() {
    key.interestOps(
        socket.isConnectionPending()
            ? SelectionKey.OP_CONNECT
            : (!inputEnded && toLink.hasRemaining() ? SelectionKey.OP_READ : 0)
                | (hasOutput() ? SelectionKey.OP_WRITE : 0));
  }

  private boolean hasOutput() {
    return !broken && (toSocket.position() > 0 || (finishHeard && !outputEnded));
  }

  /**
   * Moves what the socket will give and take now. What it gave before it broke is still sent, as a
   * server's last words often explain why.
   *
   * @throws IOException if the connection could not be made
   */
  void serve() throws IOException {
    if (!socket.finishConnect()) {
      return;
    }
    try {
      inputEnded = inputEnded || socket.read(toLink) < 0;
    } catch (IOException e) {
      inputEnded = true;
      broken = true;
    }
    flush();
  }

  /** Writes what the socket will take now. */
  void flush() {
    try {
      if (socket.isConnected() && hasOutput()) {
        write();
      }
    } catch (IOException e) {
      broken = true;
    }
  }

  private void write() throws IOException {
    if (toSocket.position() > 0) {
      owedCreditBytes += socket.write(toSocket.flip());
      toSocket.compact();
    }
    if (finishHeard && !outputEnded && toSocket.position() == 0) {
      socket.shutdownOutput();
      outputEnded = true;
    }
  }

  /** Takes data, credit or the end of the other direction. */
  void accept(TcpMessage message) throws ProtocolException {
    ByteBuffer body = message.body();
    if (message.kind() == Kind.CREDIT) {
      creditBytes += Integer.toUnsignedLong(body.getInt(0));
    } else if (finishHeard || body.remaining() > toSocket.remaining()) {
      throw new ProtocolException("the other end sent more than it may");
    } else if (message.kind() == Kind.FINISH) {
      finishHeard = true;
    } else {
      toSocket.put(body);
    }
  }

  /** About how many bytes {@link #next} has to give; 0 if it has no message. */
  int backlogBytes() {
    int dataBytes = (int) Math.min(toLink.position(), creditBytes);
    boolean hasNews = dataBytes > 0 || !announced || isCreditDue() || isFinishDue() || isResetDue();
    return hasNews ? TcpMessage.HEADER_BYTES + dataBytes : 0;
  }

  private boolean isCreditDue() {
    return owedCreditBytes >= CREDIT_STEP_BYTES && !finishHeard;
  }

  private boolean isFinishDue() {
    return inputEnded && !finishSent && toLink.position() == 0;
  }

  private boolean isResetDue() {
    return broken && (creditBytes == 0 || (inputEnded && toLink.position() == 0));
  }

  /** The next message. There must be a backlog. */
  TcpMessage next() {
    if (!announced) {
      announced = true;
      return TcpMessage.of(Kind.OPEN, id);
    } else if (isResetDue()) {
      return TcpMessage.of(Kind.RESET, id);
    } else if (isCreditDue()) {
      ByteBuffer count = ByteBuffer.allocate(Integer.BYTES).putInt(0, owedCreditBytes);
      owedCreditBytes = 0;
      return new TcpMessage(Kind.CREDIT, id, count);
    } else if (isFinishDue()) {
      finishSent = true;
      return TcpMessage.of(Kind.FINISH, id);
    }
    byte[] data = new byte[(int) Math.min(Math.min(toLink.position(), CHUNK_BYTES), creditBytes)];
    toLink.flip().get(data).compact();
    creditBytes -= data.length;
    return new TcpMessage(Kind.DATA, id, ByteBuffer.wrap(data));
  }

  /** Whether both directions have ended in order. */
  boolean isDone() {
    return finishSent && outputEnded;
  }

  /** Closes the socket: with a reset, unless the connection is done. */
  void close() {
    try (socket) {
      if (isDone()) {
        socket.setOption(StandardSocketOptions.SO_LINGER, -1);
      }
    } catch (IOException alreadyBroken) {
      // Its program has seen that for itself.
    }
  }
}
