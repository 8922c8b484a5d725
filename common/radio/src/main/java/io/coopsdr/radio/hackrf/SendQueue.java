package io.coopsdr.radio.hackrf;

import com.sun.jna.Pointer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Bursts that are ready for the radio, each at its count of device samples. The library's thread
 * reads them out as a stream with zeros between, which takes nothing but copying.
 */
final class SendQueue {
  static final int TRANSFER_SAMPLES = LibHackRf.TRANSFER_BYTES / 2;

  /** What the methods that name a burst return when there is none. */
  static final long NONE = Long.MAX_VALUE;

  private static final int MAX_QUEUED_BYTES = 32 << 20;

  @SuppressWarnings("ArrayRecordComponent") // The bytes are handed over, not shared.
  private record Burst(byte[] bytes, long start) {
    long end() {
      return start + bytes.length / 2;
    }
  }

  private final Deque<Burst> queue = new ArrayDeque<>();
  private long position;
  private long queuedBytes;
  private long bursts;
  private long lateBursts;

  /** Takes over the bytes, unless the stream has passed their start or the queue is full. */
  synchronized void add(byte[] bytes, long start) {
    if (start < Math.max(position, queue.isEmpty() ? 0 : queue.getLast().end())
        || queuedBytes + bytes.length > MAX_QUEUED_BYTES) {
      countLate();
    } else {
      bursts++;
      queue.add(new Burst(bytes, start));
      queuedBytes += bytes.length;
      notifyAll();
    }
  }

  /** Counts a burst that could not even be queued. */
  synchronized void countLate() {
    bursts++;
    lateBursts++;
  }

  /** Drops, as late, the bursts that should have started before {@code index}. */
  synchronized void dropBefore(long index) {
    while (firstStart() < index) {
      remove();
      lateBursts++;
    }
  }

  /** Drops, as late, the bursts that have not begun. */
  synchronized void dropWaiting() {
    while (!queue.isEmpty() && queue.getLast().start() >= position) {
      queuedBytes -= queue.removeLast().bytes().length;
      lateBursts++;
    }
  }

  /** Forgets the bursts that have been sent in full by {@code index}. */
  synchronized void release(long index) {
    while (!queue.isEmpty() && queue.getFirst().end() <= index) {
      remove();
    }
    position = Math.max(position, index);
    notifyAll();
  }

  private void remove() {
    queuedBytes -= queue.removeFirst().bytes().length;
  }

  synchronized long firstStart() {
    return queue.isEmpty() ? NONE : queue.getFirst().start();
  }

  /** Where the first burst ends, together with those that follow it within {@code gap} samples. */
  synchronized long endOfGroup(long gap) {
    long end = queue.getFirst().end();
    for (Burst burst : queue) {
      end = burst.start() <= end + gap ? burst.end() : end;
    }
    return end;
  }

  /** Writes the stream from one index up to another. The library does not clear its buffers. */
  synchronized void render(long from, long to, Pointer buffer) {
    buffer.clear(2 * (to - from));
    for (Burst burst : queue) {
      long first = Math.max(from, burst.start());
      long count = Math.min(to, burst.end()) - first;
      if (count > 0) {
        buffer.write(
            2 * (first - from),
            burst.bytes(),
            (int) (2 * (first - burst.start())),
            (int) (2 * count));
      }
    }
  }

  /** Writes the next whole transfer of an endless stream, and returns its bytes. */
  synchronized int renderNext(Pointer buffer) {
    render(position, position + TRANSFER_SAMPLES, buffer);
    release(position + TRANSFER_SAMPLES);
    return LibHackRf.TRANSFER_BYTES;
  }

  /** How far the stream has been handed to the library. */
  synchronized long position() {
    return position;
  }

  /** Waits until {@code done} holds, which is checked whenever the queue changes, or time is up. */
  synchronized void await(BooleanSupplier done, long nanos) throws InterruptedException {
    long deadline = System.nanoTime() + nanos;
    for (long left = nanos; left > 0 && !done.getAsBoolean(); left = deadline - System.nanoTime()) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  synchronized long bursts() {
    return bursts;
  }

  synchronized long lateBursts() {
    return lateBursts;
  }
}
