package io.coopsdr.node.traffic;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Writes standard output on a thread of its own, so that a pausing reader costs no frames. */
final class PipeOutput implements Outlet.Messages {
  private static final int QUEUE_BYTES = 16 << 20;
  private static final int BOOKKEEPING_BYTES = 100;

  private final Outlet outlet;
  private final Semaphore room = new Semaphore(QUEUE_BYTES);
  private final ExecutorService writer = Executors.newSingleThreadExecutor();
  private volatile @Nullable IOException failure;

  PipeOutput(Outlet outlet) {
    this.outlet = outlet;
  }

  @Override
  public void write(byte[] message) throws IOException {
    int charge = message.length + BOOKKEEPING_BYTES;
    reserve(charge);
    writer.execute(
        () -> {
          try {
            if (failure == null) {
              outlet.standardOutput().write(message);
            }
          } catch (IOException e) {
            failure = e;
          } finally {
            room.release(charge);
          }
        });
  }

  @Override
  public boolean hasRoom() {
    return room.availablePermits() > 2 * Intake.MAX_MESSAGE_BYTES;
  }

  private void reserve(int bytes) throws IOException {
    try {
      room.acquire(bytes);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while writing standard output");
    }
    IOException cause = failure;
    if (cause != null) {
      room.release(bytes);
      throw outlet.cannotWrite(cause);
    }
  }

  /** Waits until everything is written. */
  @Override
  public void finish() throws IOException {
    reserve(QUEUE_BYTES);
    room.release(QUEUE_BYTES);
  }

  @Override
  public void close() throws IOException {
    writer.shutdown();
    if (failure == null) {
      finish();
    }
  }
}
