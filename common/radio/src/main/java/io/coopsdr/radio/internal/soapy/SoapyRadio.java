package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.internal.ShutdownHook;
import io.coopsdr.radio.internal.soapy.SoapySettings.Timekeeper;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A SoapySDR device as a {@link Radio}. Each stream has a thread of its own. A failure there,
 * {@link #close} and the end of the JVM each stop the transmitter.
 */
public final class SoapyRadio implements Radio {
  private static final Logger LOG = LoggerFactory.getLogger(SoapyRadio.class);

  /** In so many transfers, two timestamps must have agreed. */
  private static final int TRIAL_TRANSFERS = 8;

  private final SoapySettings settings;
  private final Rig rig;
  private final double inputRatio;
  private final double outputRatio;
  private final double jitterSeconds;
  private final @Nullable Reception reception;
  private final @Nullable Downconverter downconverter;
  private final @Nullable Sender sender;
  private final Upconverter upconverter;
  private final List<Pump> pumps = new ArrayList<>();
  private final ShutdownHook shutdownHook = new ShutdownHook("soapy-shutdown", this::closeQuietly);
  private volatile boolean timed;
  private volatile boolean closed;
  private volatile @Nullable IOException failure;
  private volatile double delaySamples;

  /**
   * The receiver's overall gain, and the range of it.
   *
   * @param converterSteps from 0 to full scale, as far as the driver tells
   */
  public record ReceiveGain(double decibels, double minDb, double maxDb, double converterSteps) {}

  private SoapyRadio(SoapySettings settings, Rig rig) {
    this.settings = settings;
    this.rig = rig;
    timed = rig.claimsTime();
    Rig.Side in = rig.input().orElse(null);
    Rig.Side out = rig.output().orElse(null);
    inputRatio = in == null ? 1 : in.ratio();
    outputRatio = out == null ? 1 : out.ratio();
    jitterSeconds = out == null ? 0 : settings.jitterSeconds(out.stream().mtu() / out.rateHz());
    upconverter = new Upconverter(outputRatio);
    reception = in == null ? null : new Reception(in.stream(), in.rateHz(), antennas(), timed);
    downconverter = reception == null ? null : new Downconverter(reception, inputRatio, antennas());
    if (out == null) {
      sender = null;
    } else if (reception == null) {
      sender = new StreamSender(out.stream(), out.rateHz(), outputRatio);
    } else {
      // In the received stream's terms, so that an index means one moment in both.
      double rateHz = reception.rateHz() * outputRatio / inputRatio;
      double closingSeconds =
          settings.clocks().closeBursts()
              ? settings.clocks().leadSeconds()
              : Double.POSITIVE_INFINITY;
      int packet =
          out.device().driver() == Driver.OTHER ? out.stream().mtu() : settings.packetSamples();
      BurstSender.Margins margins =
          new BurstSender.Margins(packet, jitterSeconds / 2 * rateHz, closingSeconds * rateHz);
      sender = new BurstSender(out.stream(), reception, rateHz, margins, timed);
    }
  }

  /**
   * Returns once the streams run. A timed radio that both receives and sends has by then heard
   * itself, unless its delay is given.
   */
  public static SoapyRadio open(SoapySettings settings) throws IOException {
    settings.requireConsent();
    Rig rig = Rig.open(settings);
    SoapyRadio radio;
    try {
      radio = new SoapyRadio(settings, rig);
    } catch (RuntimeException | OutOfMemoryError e) {
      try (rig) {
        throw e;
      }
    }
    try {
      radio.start();
      return radio;
    } catch (IOException | RuntimeException e) {
      try (radio) {
        throw e;
      }
    }
  }

  private void start() throws IOException {
    if (settings.isTimed() && !timed) {
      giveUpTime("keeps no time");
    }
    shutdownHook.add();
    boolean answersOnTime = timed && sender != null && settings.receiver().isPresent();
    Upconverter.rehearse(Math.max(inputRatio, outputRatio), answersOnTime);
    rig.activate();
    if (reception != null) {
      run(reception);
      awaitStream(reception);
    }
    if (sender != null) {
      run(sender);
    }
    if (sender instanceof StreamSender stream) {
      await(stream::isReady);
    } else if (timed && answersOnTime && reception != null && sender != null) {
      calibrate(reception.clock());
      sender.restartCounts();
    }
  }

  private void run(Pump pump) {
    pumps.add(pump);
    pump.start(this::fail);
  }

  private void awaitStream(Reception in) throws IOException {
    long trial = timed ? (long) TRIAL_TRANSFERS * in.stream.mtu() : 1;
    await(() -> in.stamps().areTrusted() || in.end() >= trial);
    if (timed && !in.stamps().areTrusted() && !closed) {
      giveUpTime("gives no true timestamps");
    }
  }

  private void await(BooleanSupplier ready) throws IOException {
    try {
      while (isRunning() && !ready.getAsBoolean()) {
        Thread.sleep(2);
        checkPumps();
      }
    } catch (InterruptedException e) {
      throw interruption();
    }
  }

  private void calibrate(HostClock clock) throws IOException {
    if (settings.clocks().delaySamples().isPresent()) {
      delaySamples = settings.clocks().delaySamples().get();
      return;
    }
    DelayProbe.Result result =
        new DelayProbe(this, () -> (long) (clock.now() / inputRatio)).measure();
    if (result.verdict() == DelayProbe.Verdict.ON_TIME) {
      delaySamples = result.delaySamples();
      LOG.info(rig.about("hears itself after %.1f samples (soapy.delay)".formatted(delaySamples)));
    } else if (result.verdict() == DelayProbe.Verdict.IGNORES_TIME) {
      giveUpTime("sends bursts at once, whatever their time");
    } else if (!settings.isTimed()) {
      giveUpTime("cannot hear its own burst");
    } else if (!closed) {
      throw new IOException(
          rig.about(
              "cannot hear its own burst, and so cannot time it; raise soapy.send_gain or"
                  + " soapy.receive_gain, or set soapy.delay"));
    }
  }

  private void giveUpTime(String reason) throws IOException {
    if (settings.clocks().timekeeper() == Timekeeper.HARDWARE) {
      throw new IOException(rig.about(reason + "; set soapy.timing = host"));
    }
    LOG.warn(rig.about(reason + ", so the host times it, as with soapy.timing = host"));
    timed = false;
    if (reception != null) {
      reception.ignoreTimestamps();
    }
    if (sender instanceof BurstSender bursts) {
      bursts.ignoreTimestamps();
    }
  }

  /** Whether the radio, and not the host, keeps the time. */
  public boolean isTimed() {
    return timed;
  }

  /** By how much bursts are sent early, at the link's rate. */
  public double delaySamples() {
    return delaySamples;
  }

  /** The rate of the radio's converter, from which the link's is resampled if it differs. */
  public double radioRateHz() {
    return rig.input().or(rig::output).orElseThrow().rateHz();
  }

  /** As the radio reads it back. */
  public ReceiveGain receiveGain() throws IOException {
    FrontEnd end =
        new FrontEnd(rig.input().orElseThrow().device(), LibSoapy.RX, settings.channel());
    Span range = end.gainRange(SoapySettings.Chain.OVERALL);
    return new ReceiveGain(
        end.gainDb(SoapySettings.Chain.OVERALL), range.min(), range.max(), end.converterSteps());
  }

  @Override
  public double sampleRateHz() {
    return settings.band().sampleRateHz();
  }

  @Override
  public int antennas() {
    return settings.receiver().isPresent() ? settings.antennas() : 1;
  }

  /** A timed burst starts exactly, but the next must keep clear of its padding. */
  @Override
  public Timing timing() {
    double latency = reception == null ? 0 : reception.latencySeconds();
    double lead = sender == null ? 0 : settings.clocks().leadSeconds();
    double jitter = 0;
    if (sender instanceof StreamSender stream) {
      latency = stream.latencySeconds();
    } else if (sender instanceof BurstSender bursts) {
      lead += timed && settings.clocks().closeBursts() ? bursts.joiningSeconds() : 0;
      jitter = timed ? settings.guardSeconds() : jitterSeconds;
    }
    return new Timing(
        Math.round((latency + lead) * sampleRateHz() + Math.max(0, delaySamples)),
        Math.round(jitter * sampleRateHz()));
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    if (!isRunning()) {
      return false;
    }
    try {
      if (downconverter != null) {
        downconverter.read(block);
      } else if (sender instanceof StreamSender stream) {
        stream.read(block);
      }
    } catch (InterruptedException e) {
      throw interruption();
    }
    checkPumps();
    return isRunning();
  }

  private static InterruptedIOException interruption() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("interrupted while waiting for a SoapySDR radio");
  }

  private void checkPumps() {
    try {
      for (Pump pump : pumps) {
        pump.check();
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    if (sender == null) {
      throw new IOException(rig.about("was opened only to receive"));
    } else if (isRunning()) {
      double exact = (atSample - delaySamples) * outputRatio;
      long start = Math.round(exact);
      boolean answersOnTime = timed && settings.receiver().isPresent();
      double rest = answersOnTime ? (exact - start) / outputRatio : 0;
      sender.add(upconverter.convert(burst, count, rest), start);
    }
  }

  /** A failure is set before the radio closes itself, so it is read second. */
  private boolean isRunning() throws IOException {
    boolean running = !closed;
    IOException cause = failure;
    if (cause != null) {
      throw new IOException(cause.getMessage(), cause);
    }
    return running;
  }

  /** A jump of the radio's clock counts as an overrun without a loss. */
  @Override
  public Counters counters() {
    return new Counters(
        sender == null ? 0 : sender.bursts(),
        sender == null ? 0 : sender.late.get(),
        reception == null ? 0 : reception.overruns(),
        reception == null ? 0 : Math.round(reception.samplesLost() / inputRatio),
        sender == null ? 0 : sender.underruns.get());
  }

  private void fail(IOException cause) {
    if (!closed) {
      failure = cause;
      closeQuietly();
    }
  }

  /** Returns only when the radio is off, also if another thread began closing it. */
  @Override
  public void close() throws IOException {
    closed = true;
    try {
      rig.close();
    } finally {
      shutdownHook.remove();
    }
  }

  private void closeQuietly() {
    try {
      close();
    } catch (IOException e) {
      LOG.warn(e.getMessage());
    }
  }
}
