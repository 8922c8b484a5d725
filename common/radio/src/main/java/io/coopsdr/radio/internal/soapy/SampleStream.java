package io.coopsdr.radio.internal.soapy;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** One direction's stream of complex floats. One thread transfers, and any may close it. */
final class SampleStream implements Closeable {
  private static final NativeLong WAIT_MICROS = new NativeLong(100_000);
  private static final NativeLong NO_WAIT = new NativeLong(0);
  private static final long STOP_MILLIS = 1500;
  private static final int MIN_MTU = 64;
  private static final int MAX_MTU = 1 << 20;
  private static final int SAMPLE_BYTES = 2 * Float.BYTES;

  /** A Pluto's failed write gives +3, which looks like three samples taken. */
  private static final int FALSE_COUNT = 3;

  private static final int MAX_FALSE_COUNTS = 50;

  private final Device device;
  private final LibSoapy calls;
  private final Pointer deviceHandle;
  private final Pointer handle;
  private final int mtu;
  private final Memory storage;
  private final Memory buffers;
  private final FloatBuffer values;
  private final Memory flags = new Memory(Integer.BYTES);
  private final Memory nanos = new Memory(Long.BYTES);
  private final long[] channelMask = {0};

  /** Held during a transfer, so that the stream is never freed under one. */
  private final ReentrantLock transfer = new ReentrantLock();

  private volatile boolean refusing;
  private volatile boolean active;
  private boolean inBurst;
  private boolean idle;
  private int falseCounts;

  SampleStream(
      Device device, LibSoapy calls, Pointer deviceHandle, Pointer handle, int channels, long mtu) {
    this.device = device;
    this.calls = calls;
    this.deviceHandle = deviceHandle;
    this.handle = handle;
    this.mtu = (int) Math.max(MIN_MTU, Math.min(MAX_MTU, mtu));
    long channelBytes = (long) this.mtu * SAMPLE_BYTES;
    storage = new Memory(channels * channelBytes);
    values =
        storage.getByteBuffer(0, storage.size()).order(ByteOrder.nativeOrder()).asFloatBuffer();
    buffers = new Memory((long) channels * Long.BYTES);
    for (long n = 0; n < channels; n++) {
      buffers.setPointer(n * Long.BYTES, storage.share(n * channelBytes));
    }
  }

  /** The most samples that one call moves. */
  int mtu() {
    return mtu;
  }

  IOException failure(String predicate) {
    return device.failure(predicate);
  }

  IOException failure(String predicate, int code) {
    return failure(predicate + " (" + calls.libraryErrToStr(code) + "); was it unplugged?");
  }

  void activate() throws IOException {
    activate(0, 0);
  }

  void activateAt(long atNanos) throws IOException {
    activate(LibSoapy.HAS_TIME, atNanos);
  }

  private void activate(int how, long atNanos) throws IOException {
    // So that a stream cannot be started while, or after, another thread stops it.
    synchronized (device) {
      requireOpen();
      active = true;
      device.tell("start a stream", (c, d) -> c.activateStream(d, handle, how, atNanos, 0));
    }
  }

  /** Waits a while for samples, and returns their number or an error code. */
  int read() throws IOException {
    transfer.lock();
    try {
      requireOpen();
      flags.setInt(0, 0);
      int count = calls.readStream(deviceHandle, handle, buffers, mtu, flags, nanos, WAIT_MICROS);
      return Math.min(count, mtu);
    } finally {
      transfer.unlock();
    }
  }

  /** Copies samples of the latest read, I and Q in turn. */
  void copy(int channel, int from, int count, float[] out) {
    values.get(2 * (channel * mtu + from), out, 0, 2 * count);
  }

  /** Whether the latest read or status came with a time. */
  boolean hasTime() {
    return (flags.getInt(0) & LibSoapy.HAS_TIME) != 0;
  }

  long timeNanos() {
    return nanos.getLong(0);
  }

  /**
   * Offers samples, I and Q in turn, and waits a while for room.
   *
   * @return how many were taken, which may be none; or {@link LibSoapy#TIME_ERROR}
   */
  int write(float[] samples, int count, int how, long atNanos) throws IOException {
    transfer.lock();
    try {
      requireOpen();
      values.put(0, samples, 0, 2 * count);
      flags.setInt(0, how);
      int taken =
          calls.writeStream(deviceHandle, handle, buffers, count, flags, atNanos, WAIT_MICROS);
      falseCounts = taken == FALSE_COUNT && count != taken ? falseCounts + 1 : 0;
      if (falseCounts > MAX_FALSE_COUNTS || taken > count) {
        throw failure("fails to take samples; was it unplugged?");
      } else if (taken > 0) {
        inBurst = taken < count || (how & LibSoapy.END_BURST) == 0;
      } else if (taken == LibSoapy.TIMEOUT || taken == LibSoapy.UNDERFLOW) {
        return 0;
      } else if (taken < 0 && taken != LibSoapy.TIME_ERROR) {
        throw failure("stopped sending", taken);
      }
      return taken;
    } finally {
      transfer.unlock();
    }
  }

  /** The transmitter's next report, or {@link LibSoapy#TIMEOUT} at once. */
  int status() throws IOException {
    transfer.lock();
    try {
      requireOpen();
      flags.setInt(0, 0);
      return calls.readStreamStatus(deviceHandle, handle, channelMask, flags, nanos, NO_WAIT);
    } finally {
      transfer.unlock();
    }
  }

  void requireOpen() throws ClosedChannelException {
    if (refusing) {
      throw new ClosedChannelException();
    }
  }

  void refuseCalls() {
    refusing = true;
  }

  /** False if a transfer was still under way when the stream was closed. */
  boolean isIdle() {
    return idle;
  }

  @Override
  public void close() throws IOException {
    refusing = true;
    idle = awaitIdle();
    try (Closeable last = this::free) {
      if (idle && inBurst) {
        var unused = device.ask("end its burst", (c, d) -> endBurst());
      }
    }
  }

  private void free() throws IOException {
    try {
      if (active) {
        // Some drivers have nothing to do here, and say so with an error code.
        var unused = device.ask("stop a stream", (c, d) -> c.deactivateStream(d, handle, 0, 0));
      }
    } finally {
      if (idle) {
        device.tell("close a stream", (c, d) -> c.closeStream(d, handle));
      }
    }
  }

  /** A burst that is cut off keeps a USRP keyed, and a LimeSDR's last sample on the air. */
  private int endBurst() {
    storage.clear((long) BurstSender.TAIL_SAMPLES * SAMPLE_BYTES);
    int left = BurstSender.TAIL_SAMPLES;
    for (int taken = 1; left > 0 && taken > 0; left -= taken) {
      flags.setInt(0, LibSoapy.END_BURST);
      taken = calls.writeStream(deviceHandle, handle, buffers, left, flags, 0, WAIT_MICROS);
    }
    return left;
  }

  private boolean awaitIdle() {
    boolean interrupted = Thread.interrupted();
    try {
      if (!transfer.tryLock(STOP_MILLIS, TimeUnit.MILLISECONDS)) {
        return false;
      }
      transfer.unlock();
      return true;
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
