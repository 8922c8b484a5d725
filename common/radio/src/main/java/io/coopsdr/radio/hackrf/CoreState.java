package io.coopsdr.radio.hackrf;

import java.io.IOException;

/**
 * One reading of the processor core that moves a radio's samples. Its counts wrap at 32 bits.
 *
 * @param nanos the host's time at which it held, give or take half of {@code roundTripNanos}
 * @param mode what the core is doing, or {@link #CHANGING}
 */
record CoreState(
    long nanos,
    long roundTripNanos,
    int mode,
    int sampledBytes,
    int usbBytes,
    int shortfalls,
    int error) {
  private static final int CHANGING = -1;
  private static final int IDLE = 0;
  private static final int RECEIVING = 2;
  private static final int SEND_STARTING = 3;
  private static final int SENDING = 4;
  private static final int SEND_TIMEOUT = 2;

  /** The core moves this many bytes at a time. */
  private static final int STEP_BYTES = 32;

  static CoreState read(Unit unit) throws IOException {
    int[] words = new int[10];
    long[] nanos = new long[2];
    unit.call(
        "report its counters",
        (lib, dev) -> {
          nanos[0] = System.nanoTime();
          int code = lib.getM0State(dev, words);
          nanos[1] = System.nanoTime();
          return code;
        });
    long roundTrip = nanos[1] - nanos[0];
    // The first word's upper half is a flag that the core clears once it has reset its counts.
    int mode = words[0] >>> 16 == 0 ? words[1] : CHANGING;
    return new CoreState(
        nanos[0] + roundTrip / 2, roundTrip, mode, words[2], words[3], words[4], words[9]);
  }

  boolean isIdle() {
    return mode == IDLE;
  }

  boolean isReceiving() {
    return mode == RECEIVING;
  }

  boolean isSending() {
    return mode == SEND_STARTING || mode == SENDING;
  }

  /** Whether the underrun limit has idled it. */
  boolean hasTimedOut() {
    return isIdle() && error == SEND_TIMEOUT;
  }

  /** Whether it has sent all that it was given. */
  boolean isDry() {
    return usbBytes - sampledBytes < STEP_BYTES;
  }
}
