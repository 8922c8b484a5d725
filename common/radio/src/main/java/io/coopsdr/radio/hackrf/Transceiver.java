package io.coopsdr.radio.hackrf;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjIntConsumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A configured HackRF that is off, receiving or sending, and makes the library's calls in a safe
 * order. One thread starts and stops it; any may silence or close it.
 */
final class Transceiver implements AutoCloseable {
  /** In a {@code hackrf_transfer}: the device, the buffer, its length and its valid length. */
  private static final int BUFFER_AT = Native.POINTER_SIZE;

  private static final int VALID_LENGTH_AT = 2 * Native.POINTER_SIZE + Integer.BYTES;

  /**
   * A radio that is sent nothing for this long turns itself off, even if this process is killed.
   */
  private static final double DEAD_MAN_SECONDS = 1;

  private static final long STALL_NANOS = 2_000_000_000L;
  private static final long FLUSH_GRACE_NANOS = 1_000_000_000L;

  private enum State {
    OFF,
    RECEIVING,
    SENDING
  }

  /**
   * The firmware's counters, which restart with each stream.
   *
   * @param nanos the host's time at which they held, give or take half of {@code roundTripNanos}
   * @param samples converted so far; they stand still during a shortfall
   */
  record Progress(long nanos, long roundTripNanos, long samples, int shortfalls) {}

  private final Unit unit;
  private final HackRfSettings settings;
  private final Semaphore flushed = new Semaphore(0);

  // Fields, because the library holds the callbacks where the garbage collector cannot see them.
  private final LibHackRf.TransferCallback onTransfer = this::transfer;
  private final LibHackRf.FlushCallback onFlush =
      (context, success) -> flushed.release(success != 0 ? 1 : 0);

  private volatile ToIntFunction<Pointer> handler = transfer -> 1;
  private volatile @Nullable Throwable callbackFailure;
  private volatile boolean silenced;
  private volatile boolean moved;
  private Patience stall = new Patience(STALL_NANOS);
  private volatile State state = State.OFF;
  private long sampledBytes;

  /** Opens and tunes a radio, and readies its transmitter only if it is {@code toSend}. */
  static Transceiver open(HackRfSettings settings, boolean toSend) throws IOException {
    if (toSend) {
      settings.requireConsent();
    }
    HackRfLibrary library = HackRfLibrary.load();
    Unit unit = new Unit(library.calls(), library.select(settings.serial()));
    try {
      Transceiver transceiver = new Transceiver(unit, settings);
      transceiver.configure();
      if (toSend) {
        transceiver.prepareToSend();
      }
      return transceiver;
    } catch (IOException | RuntimeException e) {
      try (unit) {
        throw e;
      }
    }
  }

  private Transceiver(Unit unit, HackRfSettings settings) {
    this.unit = unit;
    this.settings = settings;
    // Otherwise JNA attaches and detaches the library's thread at every transfer.
    var stayAttached = new CallbackThreadInitializer(true, false, "hackrf-usb");
    Native.setCallbackThreadInitializer(onTransfer, stayAttached);
    Native.setCallbackThreadInitializer(onFlush, stayAttached);
  }

  private void configure() throws IOException {
    String problem = unit.firmwareProblem();
    if (!problem.isEmpty()) {
      throw unit.failure(problem);
    }
    SignalPlan plan = settings.plan();
    Gains gains = settings.gains();
    // Setting the rate also picks a filter, so the filter comes second.
    unit.call("set its rate", (lib, dev) -> lib.setSampleRate(dev, plan.deviceRateHz()));
    unit.call("set its filter", (lib, dev) -> lib.setBasebandFilterBandwidth(dev, plan.filterHz()));
    unit.call("tune", (lib, dev) -> lib.setFreq(dev, plan.tunedHz()));
    unit.call("set its LNA gain", (lib, dev) -> lib.setLnaGain(dev, gains.lnaDb()));
    unit.call("set its VGA gain", (lib, dev) -> lib.setVgaGain(dev, gains.vgaDb()));
    unit.call("set CLKOUT", (lib, dev) -> lib.setClkoutEnable(dev, flag(settings.clockOut())));
    unit.call("clear its overrun limit", (lib, dev) -> lib.setRxOverrunLimit(dev, 0));
    if (settings.needsClockIn()) {
      awaitClock();
    }
  }

  /** The radio that gives the clock may be starting at this very moment. */
  private void awaitClock() throws IOException {
    Patience patience = new Patience(2 * STALL_NANOS);
    while (!unit.hasClockInput()) {
      if (patience.isExhausted()) {
        throw unit.failure(
            "has no clock at CLKIN; cable it to a radio that has hackrf.clock_out = true, and start that one first");
      }
      LockSupport.parkNanos(50_000_000);
    }
  }

  private void prepareToSend() throws IOException {
    int limitBytes = (int) (2 * settings.plan().deviceSamples(DEAD_MAN_SECONDS));
    unit.call("set its gain", (lib, dev) -> lib.setTxvgaGain(dev, settings.gains().sendDb()));
    unit.call("set its underrun limit", (lib, dev) -> lib.setTxUnderrunLimit(dev, limitBytes));
    unit.call("enable flushing", (lib, dev) -> lib.enableTxFlush(dev, onFlush, null));
  }

  /** Starts a stream into {@code sink}, which gets a buffer and its bytes, and must only copy. */
  void startReceiving(ObjIntConsumer<Pointer> sink) throws IOException {
    prepare(State.RECEIVING, settings.gains().receiveAmp(), false);
    // After short bursts the transfers stay short, so only the valid length can be trusted.
    handler =
        transfer -> {
          sink.accept(transfer.getPointer(BUFFER_AT), transfer.getInt(VALID_LENGTH_AT));
          return 0;
        };
    unit.call("start receiving", (lib, dev) -> lib.startRx(dev, onTransfer, null));
  }

  /**
   * Starts a stream from {@code source}, which fills a buffer and returns its bytes: a whole
   * transfer, since the library pads a short one, then perhaps a short last one, and then 0.
   */
  void startSending(ToIntFunction<Pointer> source, boolean onTrigger) throws IOException {
    settings.requireConsent();
    prepare(State.SENDING, settings.gains().sendAmp(), onTrigger);
    flushed.drainPermits();
    // The buffer of the call that ends a stream is not sent, so that call carries no samples.
    handler =
        transfer -> {
          int bytes = silenced ? 0 : source.applyAsInt(transfer.getPointer(BUFFER_AT));
          transfer.setInt(VALID_LENGTH_AT, bytes);
          return bytes > 0 ? 0 : 1;
        };
    unit.call("start sending", (lib, dev) -> lib.startTx(dev, onTransfer, null));
  }

  /** A start without a stop fails only after it has switched the radio, so there is always one. */
  private void prepare(State next, boolean amp, boolean onTrigger) throws IOException {
    stop();
    // Every stop turns the first two off, whereas the sync mode outlives even the process.
    unit.call("switch its amplifier", (lib, dev) -> lib.setAmpEnable(dev, flag(amp)));
    unit.call(
        "switch its antenna power",
        (lib, dev) -> lib.setAntennaEnable(dev, flag(settings.antennaPower())));
    unit.call("set its trigger", (lib, dev) -> lib.setHwSyncMode(dev, flag(onTrigger)));
    state = next;
    sampledBytes = 0;
    moved = true;
  }

  /** Runs under the library's lock, so it calls nothing in the library and lets nothing escape. */
  private int transfer(Pointer transfer) {
    try {
      moved = true;
      return handler.applyAsInt(transfer);
    } catch (RuntimeException | Error e) {
      callbackFailure = e;
      return 1;
    }
  }

  /** Waits until a burst that lasts {@code nanos} has left the radio; a stop would cut it short. */
  void awaitFlush(long nanos) throws IOException, InterruptedException {
    Patience patience = new Patience(nanos + FLUSH_GRACE_NANOS);
    while (!flushed.tryAcquire(Patience.SLICE_NANOS, TimeUnit.NANOSECONDS)) {
      if (patience.isExhausted()) {
        var unused = progress(); // An unplugged radio gets its own message.
        throw unit.failure(
            "never finished sending a burst; check its USB cable, and plug it in again");
      }
    }
  }

  void stop() throws IOException {
    if (state == State.RECEIVING) {
      unit.call("stop receiving", LibHackRf::stopRx);
    } else if (state == State.SENDING) {
      unit.call("stop sending", LibHackRf::stopTx);
    }
    state = State.OFF;
  }

  Progress progress() throws IOException {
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
    sampledBytes += Integer.toUnsignedLong(words[2] - (int) sampledBytes);
    long roundTrip = nanos[1] - nanos[0];
    return new Progress(nanos[0] + roundTrip / 2, roundTrip, sampledBytes / 2, words[4]);
  }

  /** A stream that fails just stops calling back, so it has to be asked. */
  void checkStream() throws IOException {
    boolean streaming = unit.ask("report its state", LibHackRf::isStreaming) == LibHackRf.TRUE;
    Throwable cause = callbackFailure;
    if (cause != null) {
      throw new IOException("a HackRF's stream failed: " + cause, cause);
    } else if (!streaming) {
      throw unit.failure("was lost: its stream has stopped; check its USB cable and power");
    } else if (moved) {
      moved = false;
      stall = new Patience(STALL_NANOS);
    } else if (stall.isExhausted()) {
      throw unit.failure("has moved no samples for 2 s; plug it in again, on a USB bus of its own");
    }
  }

  IOException failure(String problem) {
    return unit.failure(problem);
  }

  /** Ends any transmission at its next transfer, without a call that could hang. */
  void silence() {
    silenced = true;
  }

  @Override
  public void close() throws IOException {
    silence();
    boolean wasSending = state == State.SENDING;
    state = State.OFF;
    try (unit) {
      if (wasSending) {
        unit.ask("stop sending", LibHackRf::stopTx);
        unit.ask("clear its trigger", (lib, dev) -> lib.setHwSyncMode(dev, flag(false)));
      }
    } catch (IOException lost) {
      // Only a transmitter that may still be on is worth a second error.
      if (wasSending) {
        throw lost;
      }
    }
  }

  private static byte flag(boolean on) {
    return (byte) (on ? 1 : 0);
  }
}
