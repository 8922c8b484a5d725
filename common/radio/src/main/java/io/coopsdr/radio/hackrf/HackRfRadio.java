package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.internal.ShutdownHook;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One or two HackRFs as a {@link Radio}. A thread of its own watches the streams and turns the
 * radio round. Any failure there, {@link #close} and the end of the JVM each stop the transmitter.
 */
public final class HackRfRadio implements Radio {
  /** Longer than any call or wait that the supervising thread can be in. */
  private static final long STOP_MILLIS = 2500;

  private final Setup setup;
  private final SignalPlan plan;
  private final List<Transceiver> radios;
  private final Thread supervisor = new Thread(this::supervise, "hackrf");
  private final ShutdownHook shutdownHook = new ShutdownHook("hackrf-shutdown", this::closeQuietly);
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable IOException failure;

  private HackRfRadio(Setup setup, SignalPlan plan, List<Transceiver> radios) {
    this.setup = setup;
    this.plan = plan;
    this.radios = radios;
  }

  /** A radio that only receives, and needs no consent to transmit. */
  public static HackRfRadio receiver(HackRfSettings settings) throws IOException {
    Transceiver radio = Transceiver.open(settings, false);
    return start(new ReceiveOnly(radio, settings.plan()), settings, radio);
  }

  /** A radio that only sends; what it receives is silence that keeps the time. */
  public static HackRfRadio sender(HackRfSettings settings) throws IOException {
    Transceiver radio = Transceiver.open(settings, true);
    return start(new SendOnly(radio, settings.plan()), settings, radio);
  }

  /** One radio that receives, and turns round for each burst. */
  public static HackRfRadio halfDuplex(HackRfSettings settings, Turnaround turnaround)
      throws IOException {
    Transceiver radio = Transceiver.open(settings, true);
    return start(new HalfDuplex(radio, settings.plan(), turnaround), settings, radio);
  }

  /**
   * Two radios that never stop. The first receives, and its CLKOUT must be cabled to the CLKIN of
   * the second, which sends. It returns once the first has heard the second.
   */
  public static HackRfRadio pair(HackRfSettings settings, String sendSerial) throws IOException {
    settings.requireConsent();
    Transceiver receiving = Transceiver.open(settings.asFirstOfPair(), false);
    Transceiver sending;
    try {
      sending = Transceiver.open(settings.asSecondOfPair(sendSerial), true);
    } catch (IOException | RuntimeException e) {
      try (receiving) {
        throw e;
      }
    }
    return start(new TwoRadios(receiving, sending, settings.plan()), settings, sending, receiving);
  }

  private static HackRfRadio start(Setup setup, HackRfSettings settings, Transceiver... radios)
      throws IOException {
    HackRfRadio radio = new HackRfRadio(setup, settings.plan(), List.of(radios));
    try {
      ConverterRehearsal.run(settings.plan());
      radio.shutdownHook.add();
      setup.start();
      radio.supervisor.setDaemon(true);
      radio.supervisor.start();
      RxBlock block = new RxBlock(SendQueue.TRANSFER_SAMPLES);
      boolean running = true;
      while (running && !setup.isReady()) {
        running = radio.receive(block);
      }
      return radio;
    } catch (IOException | RuntimeException e) {
      try (radio) {
        throw e;
      }
    }
  }

  private void supervise() {
    try {
      while (!closed.get()) {
        setup.supervise();
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      if (!closed.get()) {
        failure =
            e instanceof IOException lost ? lost : new IOException("the HackRF failed: " + e, e);
        closeQuietly();
      }
    }
  }

  /**
   * Measures the converter's level over all that is received from now on; for a {@link #receiver}.
   */
  public InputLevel measureLevel() {
    if (setup instanceof ReceiveOnly receiver) {
      return receiver.measureLevel();
    }
    throw new IllegalStateException("Only a receiver measures its level");
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    try {
      if (isRunning()) {
        setup.receive(block);
      }
      return isRunning();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a HackRF");
    }
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    if (isRunning()) {
      setup.send(burst, count, atSample);
    }
  }

  /** A failure is set before the radio closes itself, so it is read second. */
  private boolean isRunning() throws IOException {
    boolean running = !closed.get();
    IOException cause = failure;
    if (cause != null) {
      throw new IOException(cause.getMessage(), cause);
    }
    return running;
  }

  @Override
  public double sampleRateHz() {
    return plan.sampleRateHz();
  }

  @Override
  public Timing timing() {
    return setup.timing();
  }

  @Override
  public Counters counters() {
    return setup.counters();
  }

  /** Returns only when the radios are off, also if another thread began closing them. */
  @Override
  public void close() throws IOException {
    closed.set(true);
    radios.forEach(Transceiver::silence);
    boolean interrupted = Thread.interrupted();
    try {
      if (!Thread.currentThread().equals(supervisor)) {
        stopSupervisor();
      }
      closeRadios();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void stopSupervisor() {
    // After a failure it is already turning the radios off, and must not be disturbed.
    if (failure == null) {
      supervisor.interrupt();
    }
    try {
      supervisor.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      // Turning the transmitter off comes first.
    }
  }

  private synchronized void closeRadios() throws IOException {
    try (Transceiver last = radios.get(radios.size() - 1)) {
      radios.get(0).close();
    } finally {
      shutdownHook.remove();
    }
  }

  private void closeQuietly() {
    try {
      close();
    } catch (IOException e) {
      LoggerFactory.getLogger(HackRfRadio.class).warn(e.getMessage());
    }
  }
}
