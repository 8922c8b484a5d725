package io.coopsdr.node.traffic;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Messages that wait for the link, read by a thread of their own. When the queue is full a pipe is
 * left unread, which slows its writer, and datagrams are dropped and counted.
 */
final class Intake implements AutoCloseable {
  static final int MAX_MESSAGE_BYTES = 65_535;

  /** Seven MPEG-TS packets, so that video from a pipe can leave as ordinary datagrams. */
  private static final int PIPE_CHUNK_BYTES = 1316;

  /** Charged on top of each message, so that empty ones fill the queue too. */
  private static final int BOOKKEEPING_BYTES = 32;

  private final Queue<byte[]> messages = new ConcurrentLinkedQueue<>();
  private final int queueBytes;
  private final Semaphore room;
  private final AtomicLong accepted = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private volatile boolean ended;
  private volatile @Nullable IOException failure;
  private @Nullable DatagramSocket socket;
  private @Nullable Thread reader;

  private interface Reading {
    void run() throws IOException, InterruptedException;
  }

  private Intake(int queueBytes) {
    this.queueBytes = queueBytes;
    room = new Semaphore(queueBytes);
  }

  static Intake ofPipe(InputStream in, int queueBytes) {
    Intake intake = new Intake(queueBytes);
    intake.start(() -> intake.readPipe(in));
    return intake;
  }

  static Intake ofDatagrams(InetSocketAddress address, int queueBytes) throws IOException {
    DatagramSocket socket;
    try {
      socket = new DatagramSocket(address);
    } catch (SocketException e) {
      throw new BadInputException(
          "cannot listen for UDP at %s:%d: %s; choose another address"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
    socket.setReceiveBufferSize(1 << 22);
    Intake intake = new Intake(queueBytes);
    intake.socket = socket;
    intake.start(() -> intake.readDatagrams(socket));
    return intake;
  }

  private void start(Reading reading) {
    Runnable task =
        () -> {
          try {
            reading.run();
            ended = true;
          } catch (IOException e) {
            failure = e;
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    reader = new Thread(task, "intake");
    reader.setDaemon(true);
    reader.start();
  }

  private void readPipe(InputStream in) throws IOException, InterruptedException {
    byte[] chunk = new byte[PIPE_CHUNK_BYTES];
    for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
      room.acquire(count + BOOKKEEPING_BYTES);
      messages.add(Arrays.copyOf(chunk, count));
    }
  }

  private void readDatagrams(DatagramSocket socket) throws IOException {
    byte[] buffer = new byte[MAX_MESSAGE_BYTES];
    while (!socket.isClosed()) {
      DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
      socket.receive(packet);
      if (room.tryAcquire(packet.getLength() + BOOKKEEPING_BYTES)) {
        messages.add(Arrays.copyOf(buffer, packet.getLength()));
        accepted.incrementAndGet();
      } else {
        dropped.incrementAndGet();
      }
    }
  }

  /** The oldest message, or null if none waits. */
  byte @Nullable [] poll() throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw new IOException("cannot read the input: " + cause.getMessage(), cause);
    }
    byte[] message = messages.poll();
    if (message != null) {
      room.release(message.length + BOOKKEEPING_BYTES);
    }
    return message;
  }

  /** The bytes that wait, with an allowance for each message. */
  long waitingBytes() {
    return (long) queueBytes - room.availablePermits();
  }

  boolean isFinished() {
    return ended && messages.isEmpty();
  }

  boolean hasDatagrams() {
    return socket != null;
  }

  /** The UDP port that it listens at, or -1. */
  int port() {
    return socket == null ? -1 : socket.getLocalPort();
  }

  long datagramsAccepted() {
    return accepted.get();
  }

  long datagramsDropped() {
    return dropped.get();
  }

  @Override
  public void close() {
    if (socket != null) {
      socket.close();
    }
    if (reader != null) {
      reader.interrupt();
    }
  }
}
