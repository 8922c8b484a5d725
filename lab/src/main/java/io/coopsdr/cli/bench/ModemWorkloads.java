package io.coopsdr.cli.bench;

import io.coopsdr.lab.internal.ModeTable;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.PhaseNoise;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Scheme;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The modems' workloads, all in samples: 32 frames of 1500 bytes, 400 samples apart, at 25 dB and
 * 0.05 subcarriers off frequency.
 */
public final class ModemWorkloads {
  public static final int FRAMES = 32;
  private static final int FRAME_BYTES = 1500;
  private static final int GAP_SAMPLES = 400;
  private static final double CFO_CYCLES_PER_SAMPLE = 0.05 / 64;
  private static final double NOISE_POWER = noisePower(25);

  /** A mode loses 10% of its frames at its threshold, and about 1% this far above it. */
  private static final double MODE_MARGIN_DB = 6;

  /** For a mode whose threshold was not measured. */
  private static final double AMPLE_SNR_DB = 40;

  private static final int MODE_SKEW_SAMPLES = 50_000;

  /** Valid PSDUs, which also serve as phase II payloads. */
  private final byte[][] frames;

  private final int antennas;
  private final SplittableRandom random = new SplittableRandom(1);
  private final GaussianNoise noise = new GaussianNoise(1);

  /** The shares of its frames between which a receiver is meant to lose. */
  private record Loss(double least, double most) {
    static final Loss NONE = new Loss(0, 0);
    static final Loss A_FEW = new Loss(0, 0.1);
    static final Loss SOME = new Loss(0, 0.3);
    static final Loss A_TENTH = new Loss(0.07, 0.13);
  }

  /** Writes one frame's burst from one transmitter, and returns its length. */
  private interface Modulator {
    int write(int frame, IqBuffer out);
  }

  public ModemWorkloads() {
    this(FRAMES, 1);
  }

  /**
   * With another number of frames, and of antennas at the destination. A unit is then a sample on
   * each.
   */
  public ModemWorkloads(int frameCount, int antennas) {
    this.antennas = antennas;
    frames = new byte[frameCount][];
    byte[] body = new byte[FRAME_BYTES - MacFrame.OVERHEAD_BYTES];
    for (int n = 0; n < frames.length; n++) {
      random.nextBytes(body);
      frames[n] = MacFrame.wrap(n, body, 0, body.length);
    }
  }

  public Workload sourceTransmitter(WifiRate rate) {
    return transmitting(rate.sampleCount(FRAME_BYTES), source(rate), ModemWorkloads::wifiReceiver);
  }

  public Workload relayTransmitter(AirConfig config) {
    return transmitting(
        burstSamples(config), relay(config, 1), sink -> destination(config, 1, sink));
  }

  /** Phase I from samples to the checked frame. */
  public Workload relayReceiver(WifiRate rate) {
    int length = rate.sampleCount(FRAME_BYTES);
    List<IqBuffer> air = noise(1, frames.length * (length + GAP_SAMPLES), NOISE_POWER);
    addBursts(source(rate), length, false, 1, air);
    return receiving(air, frames.length, Loss.NONE, ModemWorkloads::wifiReceiver);
  }

  /** Phase I with no frame to find. */
  public Workload relaySearch() {
    return receiving(noise(1, 1 << 19, NOISE_POWER), 0, Loss.NONE, ModemWorkloads::wifiReceiver);
  }

  /** Phase II, each relay with its own delay, clock and two Rayleigh paths in every frame. */
  public Workload destinationReceiver(AirConfig config) {
    return destinationReceiver(config, 0);
  }

  /** The same with phase noise on each relay's carrier. */
  public Workload destinationReceiver(AirConfig config, double linewidthCyclesPerSample) {
    return relayed(config, linewidthCyclesPerSample, NOISE_POWER, Loss.NONE);
  }

  /** Phase II at an SNR where about a tenth of the frames fail, each after all its retries. */
  public Workload thresholdReceiver(AirConfig config, double snrDb) {
    return relayed(config, 0, noisePower(snrDb), Loss.A_TENTH);
  }

  /**
   * Phase II in a mode, at an SNR where one would choose it. The decoder has to work there, and the
   * odd frame that fades away costs all its retries.
   */
  public Workload modeReceiver(Scheme scheme, int relays, int mode) {
    // The frames come round again, and within the skew bound would be passed over as copies.
    AirConfig config = new AirConfig(scheme, relays, Map.of(), true, MODE_SKEW_SAMPLES, mode);
    double snrDb =
        ModeTable.of(scheme, relays).stream()
            .filter(row -> row.mode().number() == mode && Double.isFinite(row.snrDb()))
            .mapToDouble(row -> row.snrDb() + MODE_MARGIN_DB)
            .findFirst()
            .orElse(AMPLE_SNR_DB);
    // One relay's frames fade away more often.
    return relayed(config, 0, noisePower(snrDb), relays == 1 ? Loss.SOME : Loss.A_FEW);
  }

  private static double noisePower(double snrDb) {
    return Math.pow(RelayTransmitter.LEVEL, 2) / Math.pow(10, snrDb / 10);
  }

  private Workload relayed(
      AirConfig config, double linewidthCyclesPerSample, double noisePower, Loss loss) {
    int length = burstSamples(config);
    List<IqBuffer> air = noise(antennas, frames.length * (length + GAP_SAMPLES), noisePower);
    for (int id = 1; id <= config.relays(); id++) {
      Modulator relay =
          withPhaseNoise(relay(config, id), new PhaseNoise(linewidthCyclesPerSample, id));
      addBursts(relay, length, true, 1 / Math.sqrt(config.relays()), air);
    }
    return receiving(air, frames.length, loss, sink -> destination(config, antennas, sink));
  }

  /** One emulated link: 8 paths, a carrier offset, 20 ppm of clock offset and fresh noise. */
  public Workload link() {
    int length = 1 << 16, edge = 64;
    double tone = 0.11, cfo = 0.2 / 64, ratio = 1 + 20e-6;
    IqBuffer in = new IqBuffer(length), out = new IqBuffer(length);
    Arrays.fill(in.i(), 1);
    Mixer.rotate(in, 0, length, tone, 0);
    Paths paths = DelayProfile.rays(0, 1, 2, 3, 4, 5, 6, 7).draw(random);
    Runnable work =
        () -> {
          noise.fill(out, 0, length, 1e-2);
          Propagation.add(in, length, paths, cfo, 20, out, 0);
        };
    return new Workload(
        length,
        work,
        () -> {
          // A tone comes out as a tone, whose gain and frequency are known in closed form.
          for (int p = 0; p < paths.pathCount(); p++) {
            IqBuffer ideal = new IqBuffer(length);
            Arrays.fill(ideal.i(), (float) paths.gainI(p));
            Arrays.fill(ideal.q(), (float) paths.gainQ(p));
            Mixer.rotate(ideal, 0, length, tone * ratio + cfo, -tone * ratio * p);
            Samples.addScaled(ideal, 0, -1, 0, out, 0, length);
          }
          double left = Samples.energy(out, edge, length - 2 * edge) / (length - 2 * edge);
          return Math.abs(left / 1e-2 - 1) < 0.1;
        });
  }

  private Workload transmitting(
      int length, Modulator modulator, Function<Consumer<byte[]>, StreamReceiver> receivers) {
    IqBuffer[] bursts = new IqBuffer[frames.length];
    Arrays.setAll(bursts, n -> new IqBuffer(length));
    Runnable work =
        () -> {
          for (int n = 0; n < frames.length; n++) {
            modulator.write(n, bursts[n]);
          }
        };
    return new Workload(
        (long) frames.length * length,
        work,
        () -> {
          Delivery delivery = new Delivery();
          StreamReceiver receiver = receivers.apply(delivery);
          Arrays.stream(bursts).forEach(burst -> receiver.push(burst, 0, length));
          receiver.flush();
          return delivery.isAllBut(Loss.NONE, frames.length);
        },
        () -> 8.0 * FRAME_BYTES / length);
  }

  private Workload receiving(
      List<IqBuffer> air,
      int framesInIt,
      Loss loss,
      Function<Consumer<byte[]>, StreamReceiver> receivers) {
    Delivery delivery = new Delivery();
    StreamReceiver receiver = receivers.apply(delivery);
    int length = air.get(0).length();
    long[] runs = {0};
    Runnable work =
        () -> {
          receiver.push(air, 0, length);
          runs[0]++;
        };
    return new Workload(
        length,
        work,
        () -> {
          receiver.flush();
          return delivery.isAllBut(loss, runs[0] * framesInIt);
        },
        () ->
            framesInIt == 0 ? Double.NaN : 8.0 * FRAME_BYTES * delivery.count / (runs[0] * length));
  }

  private void addBursts(
      Modulator modulator, int length, boolean faded, double amplitude, List<IqBuffer> air) {
    IqBuffer burst = new IqBuffer(length);
    double clockPpm = faded ? random.nextDouble(-20, 20) : 0;
    for (int n = 0; n < frames.length; n++) {
      List<Paths> paths =
          air.stream()
              .map(antenna -> faded ? DelayProfile.rays(0, 2).draw(random) : Paths.of(0, 1, 0))
              .toList();
      double start = n * (length + GAP_SAMPLES) + 100 + (faded ? random.nextDouble(3) : 0);
      int count = modulator.write(n, burst);
      for (int a = 0; a < air.size(); a++) {
        Propagation.add(
            burst,
            count,
            paths.get(a).scaled(amplitude),
            CFO_CYCLES_PER_SAMPLE,
            clockPpm,
            air.get(a),
            start);
      }
    }
  }

  private List<IqBuffer> noise(int streams, int length, double power) {
    List<IqBuffer> air = Stream.generate(() -> new IqBuffer(length)).limit(streams).toList();
    air.forEach(stream -> noise.fill(stream, 0, length, power));
    return air;
  }

  private Modulator source(WifiRate rate) {
    WifiTransmitter transmitter = new WifiTransmitter();
    return (n, out) -> transmitter.transmit(rate, frames[n], out, 0);
  }

  private Modulator relay(AirConfig config, int id) {
    RelayTransmitter transmitter = new RelayTransmitter(config, id);
    return (n, out) -> transmitter.transmit(n, frames[n], 0, FRAME_BYTES, out, 0);
  }

  private static Modulator withPhaseNoise(Modulator clean, PhaseNoise oscillator) {
    return (n, out) -> {
      int count = clean.write(n, out);
      oscillator.apply(out, 0, count);
      return count;
    };
  }

  private static int burstSamples(AirConfig config) {
    return new RelayTransmitter(config, 1).sampleCount(FRAME_BYTES);
  }

  private static StreamReceiver wifiReceiver(Consumer<byte[]> sink) {
    return new WifiReceiver(
        frame -> {
          if (frame.fcsOk()) {
            sink.accept(frame.psdu());
          }
        });
  }

  private static StreamReceiver destination(AirConfig config, int antennas, Consumer<byte[]> sink) {
    return new DestinationReceiver(
        config,
        antennas,
        frame -> {
          if (frame.crcOk()) {
            sink.accept(frame.payload());
          }
        });
  }

  /** Expects the frames over and over, in order and byte for byte. */
  private final class Delivery implements Consumer<byte[]> {
    private long count;
    private long passedOver;
    private boolean intact = true;

    @Override
    public void accept(byte[] bytes) {
      int ahead = 0;
      while (ahead < frames.length
          && !Arrays.equals(bytes, frames[(int) ((count + passedOver + ahead) % frames.length)])) {
        ahead++;
      }
      intact &= ahead < frames.length;
      passedOver += ahead;
      count++;
    }

    boolean isAllBut(Loss loss, long sent) {
      long lost = sent - count;
      return intact && passedOver <= lost && lost >= loss.least * sent && lost <= loss.most * sent;
    }
  }
}
