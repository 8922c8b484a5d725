package io.coopsdr.radio.hackrf;

import static io.coopsdr.radio.hackrf.Switches.flag;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import io.coopsdr.radio.hackrf.SampleCounter.Progress;
import io.coopsdr.radio.hackrf.Switches.Position;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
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
   * A radio that is sent nothing for this long takes no more samples. That does not switch its
   * transmitter off: only a request from the host does.
   */
  private static final double UNDERRUN_LIMIT_SECONDS = 1;

  private static final long STALL_NANOS = 2_000_000_000L;
  private static final long FLUSH_GRACE_NANOS = 1_000_000_000L;

  private enum State {
    OFF,
    RECEIVING,
    SENDING
  }

  private final Unit unit;
  private final HackRfSettings settings;
  private final Firmware firmware;
  private final SampleCounter counter;
  private final Switches switches;
  private final AtomicLong samplesToSend = new AtomicLong();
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

  /** The stream whose stop the firmware may not have carried out yet. */
  private State stopping = State.OFF;

  /** Opens and tunes a radio, and readies its transmitter only if it is {@code toSend}. */
  static Transceiver open(HackRfSettings settings, boolean toSend) throws IOException {
    if (toSend) {
      settings.requireConsent();
    }
    HackRfLibrary library = HackRfLibrary.load();
    Unit unit = Unit.openSwitchedOff(library.calls(), library.select(settings.serial()));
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

  private Transceiver(Unit unit, HackRfSettings settings) throws IOException {
    this.unit = unit;
    this.settings = settings;
    firmware = Firmware.of(unit);
    counter = new SampleCounter(unit, settings.plan());
    switches = new Switches(unit);
    // Otherwise JNA attaches and detaches the library's thread at every transfer.
    var stayAttached = new CallbackThreadInitializer(true, false, "hackrf-usb");
    Native.setCallbackThreadInitializer(onTransfer, stayAttached);
    Native.setCallbackThreadInitializer(onFlush, stayAttached);
  }

  private void configure() throws IOException {
    if (!firmware.problem().isEmpty()) {
      throw unit.failure(firmware.problem());
    }
    counter.awaitIdle();
    SignalPlan plan = settings.plan();
    Gains gains = settings.gains();
    // Setting the rate also picks a filter, so the filter comes second.
    unit.call("set its rate", (lib, dev) -> lib.setSampleRate(dev, plan.deviceRateHz()));
    unit.call("set its filter", (lib, dev) -> lib.setBasebandFilterBandwidth(dev, plan.filterHz()));
    unit.call("set its LNA gain", (lib, dev) -> lib.setLnaGain(dev, gains.lnaDb()));
    unit.call("set its VGA gain", (lib, dev) -> lib.setVgaGain(dev, gains.vgaDb()));
    unit.call("set CLKOUT", (lib, dev) -> lib.setClkoutEnable(dev, flag(settings.clockOut())));
    unit.call("clear its overrun limit", (lib, dev) -> lib.setRxOverrunLimit(dev, 0));
    if (settings.needsClockIn()) {
      awaitClock();
    }
    if (firmware.maySkipTuning()) {
      forgetLastTuning();
    }
  }

  /**
   * Such firmware tunes at a start, and only if the frequency differs from the last that it tuned
   * to, by however little. So it receives for a moment 2 Hz up, which also selects its clock; from
   * then on a Pro receives 1 Hz up, and each change of direction is a real tuning.
   */
  private void forgetLastTuning() throws IOException {
    receive(
        new Position(settings.plan().tunedHz() + 2, false, false, false), (buffer, bytes) -> {});
    var unused = awaitSamples();
    stop();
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
    int limitBytes = (int) (2 * settings.plan().deviceSamples(UNDERRUN_LIMIT_SECONDS));
    unit.call("set its gain", (lib, dev) -> lib.setTxvgaGain(dev, settings.gains().sendDb()));
    unit.call("set its underrun limit", (lib, dev) -> lib.setTxUnderrunLimit(dev, limitBytes));
    unit.call("enable flushing", (lib, dev) -> lib.enableTxFlush(dev, onFlush, null));
  }

  /** Starts a stream into {@code sink}, which gets a buffer and its bytes, and must only copy. */
  void startReceiving(ObjIntConsumer<Pointer> sink) throws IOException {
    long tunedHz = settings.plan().tunedHz() + (firmware.receivesWithOffset() ? 1 : 0);
    receive(
        new Position(tunedHz, settings.gains().receiveAmp(), settings.antennaPower(), false), sink);
  }

  private void receive(Position position, ObjIntConsumer<Pointer> sink) throws IOException {
    prepare(State.RECEIVING, position);
    // After short bursts the transfers stay short, so only the valid length can be trusted.
    handler =
        transfer -> {
          sink.accept(transfer.getPointer(BUFFER_AT), transfer.getInt(VALID_LENGTH_AT));
          return 0;
        };
    begin(State.RECEIVING);
    unit.call("start receiving", (lib, dev) -> lib.startRx(dev, onTransfer, null));
  }

  /**
   * Starts a stream from {@code source}, which fills a buffer and returns its bytes: a whole
   * transfer, since the library pads a short one, then perhaps a short last one, and then 0.
   */
  void startSending(ToIntFunction<Pointer> source, boolean onTrigger) throws IOException {
    readyToSend(onTrigger);
    samplesToSend.set(0);
    flushed.drainPermits();
    // The buffer of the call that ends a stream is not sent, so that call carries no samples.
    handler =
        transfer -> {
          int bytes = silenced ? 0 : source.applyAsInt(transfer.getPointer(BUFFER_AT));
          transfer.setInt(VALID_LENGTH_AT, bytes);
          samplesToSend.addAndGet(bytes / 2);
          return bytes > 0 ? 0 : 1;
        };
    begin(State.SENDING);
    unit.call("start sending", (lib, dev) -> lib.startTx(dev, onTransfer, null));
  }

  /** Does ahead of time all of {@link #startSending} but its last request. */
  void readyToSend(boolean onTrigger) throws IOException {
    settings.requireConsent();
    prepare(
        State.SENDING,
        new Position(
            settings.plan().tunedHz(),
            settings.gains().sendAmp(),
            settings.antennaPower(),
            onTrigger));
  }

  /** A start without a stop fails only after it has switched the radio, so there is always one. */
  private void prepare(State next, Position position) throws IOException {
    stop();
    // Two streams in one direction cannot be told apart unless the core is seen idle between them.
    if (stopping == next || (stopping != State.OFF && switches.needIdle(position))) {
      counter.awaitIdle();
      stopping = State.OFF;
    }
    switches.set(position);
  }

  private void begin(State next) {
    counter.restart(next == State.SENDING);
    state = next;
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

  /**
   * Waits until a burst that lasts {@code nanos} has left the radio; a stop would cut it short. The
   * flush does not prove that, since an old library flushes only half of the newest firmware's
   * buffer, so the counter has the last word.
   */
  Progress awaitFlush(long nanos) throws IOException, InterruptedException {
    String problem = "never finished sending a burst";
    Patience patience = new Patience(nanos + FLUSH_GRACE_NANOS);
    while (!flushed.tryAcquire(Patience.SLICE_NANOS, TimeUnit.NANOSECONDS)) {
      if (patience.isExhausted()) {
        var unused = progress(); // An unplugged radio gets its own message.
        throw unit.failure(problem + "; check its USB cable, and plug it in again");
      }
    }
    return counter.await(now -> now.samples() >= samplesToSend.get() || now.dry(), problem);
  }

  void stop() throws IOException {
    if (state != State.OFF) {
      // Otherwise an idle core might mean that this stream is still to come.
      counter.awaitBegun();
      if (state == State.RECEIVING) {
        unit.call("stop receiving", LibHackRf::stopRx);
      } else {
        unit.call("stop sending", LibHackRf::stopTx);
      }
      switches.noteStop();
      stopping = state;
      state = State.OFF;
    }
  }

  Progress progress() throws IOException {
    return counter.read();
  }

  /** The first reading in which samples have flowed. */
  Progress awaitSamples() throws IOException {
    return counter.await(now -> now.samples() > 0, "never started its stream");
  }

  /** See {@link SampleCounter#requireAgreement}. */
  void requireHostsTime() throws IOException {
    counter.requireAgreement();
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
}
