package io.coopsdr.phy.air;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.internal.frame.FrameFormat;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Fading;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.PhaseNoise;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.channel.internal.AntennaFading;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Phase II as it goes on the air, for the simulator: the relays' real transmitters, a channel, and
 * the real receiver. Phase I is taken as clean, and the relays share the power equally. A symbol,
 * in the counts, is a payload byte.
 */
public final class AirModel implements LinkModel {
  /**
   * The options that describe the frames and the channel. Defaults are part of a checkpoint's
   * names, so an added option has none.
   */
  public static final List<Option> OPTIONS =
      List.of(
          new Option("frame-bytes", "1000", "Payload of a frame."),
          new Option("rays", "0,2", "Delays of each link's equal-power paths, in samples."),
          new Option("fading", "rayleigh", "rayleigh, or none for paths of fixed strength."),
          new Option("doppler", "0", "Largest Doppler shift in Hz; 0 is block fading."),
          new Option(
              "linewidth", "", "Each relay's phase noise, as the carrier's 3 dB width in Hz."),
          new Option("max-delay", "2", "Each relay is late by up to this many samples, at random."),
          new Option("skew", "0", "Samples by which the last relay starts after the first."),
          new Option("ppm-max", "20", "Each oscillator is off the destination's by up to this."),
          new Option("ppm", "", "Each relay's oscillator error instead, as a list."),
          new Option("carrier", "915e6", "Carrier frequency in Hz."),
          new Option("sample-rate", "2e6", "Samples per second."),
          new Option("precorrect", "on", "on if the relays move to the source's carrier, or off."),
          new Option("antennas", "", "Receive antennas, if several. The SNR is that of each."),
          new Option(
              "antenna-correlation", "", "Correlation of neighbouring antennas' gains, 0 to 1."),
          new Option(
              "antenna-noise", "", "Each antenna's noise above that of the SNR, in dB, as a list."),
          Option.flag("k7", "Send the mode with the K=7 code of the same rate instead of LDPC."),
          Option.flag("best-alone", "Only the relay with the strongest link sends its share."),
          Option.flag("true-parameters", "Give the receiver the true delays, offsets and taps."));

  /** Noise before the first burst and after the last. */
  private static final int IDLE_SAMPLES = 512;

  /** The error of a pre-corrected carrier, as phase I leaves it on a weak frame. */
  private static final double PRECORRECTION_ERROR_CYCLES_PER_SAMPLE = 2e-6;

  private static final double MAX_PPM = 100;

  private static final int MAX_ANTENNAS = 4;

  private final int relays;
  private final double antennaCorrelation;
  private final double[] antennaNoiseDb;
  private final DelayProfile profile;
  private final boolean fading;
  private final double dopplerCyclesPerSample;
  private final double linewidthCyclesPerSample;
  private final double maxDelaySamples;
  private final double skewSamples;
  private final double maxPpm;
  private final double[] fixedPpm;
  private final double cfoPerPpm;
  private final boolean precorrect;
  private final boolean bestAlone;
  private final boolean trueParameters;
  private final AirConfig config;
  private final List<RelayTransmitter> transmitters;
  private final List<RelayedFrame> received = new ArrayList<>();
  private final GaussianNoise noise = new GaussianNoise(0);
  private final byte[] payload;
  private final IqBuffer burst;
  private final List<IqBuffer> streams;
  private final int streamSamples;

  /** A link with values for {@link #OPTIONS}. */
  public AirModel(AirConfig config, Options options) {
    this.config = config;
    relays = config.relays();
    payload = new byte[options.integer("frame-bytes", 1, AirConfig.MAX_PAYLOAD_BYTES)];
    profile = DelayProfile.rays(options.numbers("rays", 0, 32));
    fading = options.choice("fading", "rayleigh", "none").equals("rayleigh");
    double sampleRateHz = options.number("sample-rate", 1e3, 1e9);
    dopplerCyclesPerSample = options.number("doppler", 0, sampleRateHz / 1000) / sampleRateHz;
    linewidthCyclesPerSample =
        options.isSet("linewidth")
            ? options.number("linewidth", 0, sampleRateHz / 1000) / sampleRateHz
            : 0;
    maxDelaySamples = options.number("max-delay", 0, AirConfig.MAX_SKEW_SAMPLES);
    skewSamples = options.number("skew", 0, AirConfig.MAX_SKEW_SAMPLES);
    maxPpm = options.number("ppm-max", 0, MAX_PPM);
    fixedPpm = options.isSet("ppm") ? options.numbers("ppm", -MAX_PPM, MAX_PPM) : new double[0];
    if (options.isSet("ppm") && fixedPpm.length != relays) {
      throw new BadInputException("ppm needs one value for each of the " + relays + " relays");
    }
    cfoPerPpm = 1e-6 * options.number("carrier", 0, 1e11) / sampleRateHz;
    precorrect = options.choice("precorrect", "on", "off").equals("on");
    bestAlone = options.flag("best-alone");
    trueParameters = options.flag("true-parameters");
    if (trueParameters && linewidthCyclesPerSample > 0) {
      throw new BadInputException(
          "true-parameters cannot reveal phase noise; leave it out, or leave out linewidth");
    }
    int antennas = options.isSet("antennas") ? options.integer("antennas", 1, MAX_ANTENNAS) : 1;
    antennaCorrelation =
        options.isSet("antenna-correlation") ? options.number("antenna-correlation", 0, 1) : 0;
    antennaNoiseDb =
        options.isSet("antenna-noise")
            ? options.numbers("antenna-noise", -60, 60)
            : new double[antennas];
    if (antennaNoiseDb.length != antennas) {
      throw new BadInputException(
          "antenna-noise needs one value for each of the " + antennas + " antennas");
    }
    noteIdle(options);
    transmitters =
        IntStream.rangeClosed(1, relays).mapToObj(id -> new RelayTransmitter(config, id)).toList();
    if (options.flag("k7")) {
      if (config.mode() == Mode.FORMAT_1) {
        throw new BadInputException("k7 replaces a mode's code; give a mode, or leave k7 out");
      }
      transmitters.forEach(relay -> relay.setFormat(FrameFormat.of(config).convolutional()));
    }
    burst = new IqBuffer(transmitters.get(0).sampleCount(payload.length));
    streamSamples = burst.length() + (int) (skewSamples + maxDelaySamples) + 3 * IDLE_SAMPLES;
    streams = Stream.generate(() -> new IqBuffer(streamSamples)).limit(antennas).toList();
  }

  private void noteIdle(Options options) {
    options.idleIf(!fading, "doppler", "fading is none");
    options.idleIf(antennaNoiseDb.length == 1, "antenna-correlation", "antennas is 1");
    options.idleIf(!fading, "antenna-correlation", "fading is none");
    options.idleIf(relays == 1, "skew", "relays is 1");
    options.idleIf(relays == 1, "best-alone", "relays is 1");
    // With pre-correction the offset is the source's, which ppm-max draws.
    boolean drawsPpm = precorrect || fixedPpm.length == 0;
    options.idleIf(!drawsPpm, "ppm-max", "ppm is given and precorrect is off");
    options.idleIf(drawsPpm && maxPpm == 0, "carrier", "ppm-max is 0");
  }

  @Override
  public void run(double snrDb, long seed, int frames, ErrorCounts counts) {
    SplittableRandom random = new SplittableRandom(seed);
    TrueChannels truths = new TrueChannels();
    List<DestinationReceiver> receivers = new ArrayList<>();
    if (trueParameters) {
      receivers.add(new DestinationReceiver(config, streams.size(), truths, received::add));
    }
    // Decoding is not maximum likelihood, so an estimate now and then saves a frame that the truth
    // loses. A bound must save those too: who knows the truth is free to ignore it.
    receivers.add(new DestinationReceiver(config, streams.size(), received::add));
    double noisePower = Math.pow(RelayTransmitter.LEVEL, 2) / Math.pow(10, snrDb / 10);
    for (int frame = 0; frame < frames; frame++) {
      long first = (long) frame * streamSamples;
      random.nextBytes(payload);
      int sequence = random.nextInt(1 << 16);
      noise.reseed(random.nextLong());
      List<List<TrueChannel>> antennas =
          atEachAntenna(drawLinks(random, first, noisePower), random);
      for (int a = 0; a < streams.size(); a++) {
        noise.fill(streams.get(a), 0, streamSamples, antennas.get(a).get(0).noisePower());
      }
      for (int n = 0; n < antennas.get(0).size(); n++) {
        TrueChannel link = antennas.get(0).get(n);
        transmitters
            .get(link.relayId() - 1)
            .transmit(sequence, payload, 0, payload.length, burst, 0);
        if (linewidthCyclesPerSample > 0) {
          new PhaseNoise(linewidthCyclesPerSample, random.nextLong())
              .apply(burst, 0, burst.length());
        }
        double amplitude = link.amplitude() / RelayTransmitter.LEVEL;
        Propagation.Arrival arrival =
            new Propagation.Arrival(
                link.startSample(), amplitude, 0, link.cfoCyclesPerSample(), link.clockPpm());
        for (int a = 0; a < streams.size(); a++) {
          new Propagation(burst, burst.length(), antennas.get(a).get(n).paths(), arrival)
              .addTo(first, streams.get(a), 0, streamSamples);
        }
      }
      truths.reveal(antennas);
      received.clear();
      for (DestinationReceiver receiver : receivers) {
        if (received.stream().noneMatch(RelayedFrame::crcOk)) {
          receiver.push(streams, 0, streamSamples);
          receiver.flush();
        }
      }
      count(counts);
    }
  }

  @Override
  public int framesPerChunk() {
    return Math.max(1, 1_000_000 / streamSamples);
  }

  @Override
  public List<String> notes() {
    return trueParameters
        ? List.of("The receiver was given the true delays, offsets and taps.")
        : List.of();
  }

  private List<TrueChannel> drawLinks(SplittableRandom random, long first, double noisePower) {
    double start = (double) first + IDLE_SAMPLES * (1 + random.nextDouble());
    double sourcePpm = maxPpm * (2 * random.nextDouble() - 1);
    List<TrueChannel> links = new ArrayList<>();
    for (int r = 0; r < relays; r++) {
      double ppm = fixedPpm.length > 0 ? fixedPpm[r] : maxPpm * (2 * random.nextDouble() - 1);
      double cfo =
          precorrect
              ? cfoPerPpm * sourcePpm
                  + PRECORRECTION_ERROR_CYCLES_PER_SAMPLE * random.nextGaussian()
              : cfoPerPpm * ppm;
      double delay =
          skewSamples * r / Math.max(relays - 1, 1) + maxDelaySamples * random.nextDouble();
      double amplitude = RelayTransmitter.LEVEL / Math.sqrt(relays);
      links.add(
          new TrueChannel(
              r + 1, start + delay, drawPaths(random), amplitude, cfo, ppm, noisePower));
    }
    return links;
  }

  /** The links of the relays that send, antenna by antenna, given the first antenna's. */
  private List<List<TrueChannel>> atEachAntenna(List<TrueChannel> links, SplittableRandom random) {
    List<List<TrueChannel>> byRelay =
        links.stream().map(link -> atEachAntenna(link, random)).toList();
    List<List<TrueChannel>> senders =
        bestAlone
            ? byRelay.stream().max(Comparator.comparingDouble(AirModel::snr)).stream().toList()
            : byRelay;
    return IntStream.range(0, streams.size())
        .mapToObj(a -> senders.stream().map(relay -> relay.get(a)).toList())
        .toList();
  }

  private List<TrueChannel> atEachAntenna(TrueChannel link, SplittableRandom random) {
    List<Fading> paths =
        AntennaFading.beside(
            link.paths(), fading ? streams.size() : 1, antennaCorrelation, profile, 0, random);
    while (paths.size() < streams.size()) {
      paths.add(drawPaths(random));
    }
    return IntStream.range(0, streams.size())
        .mapToObj(a -> link.at(paths.get(a), Math.pow(10, antennaNoiseDb[a] / 10)))
        .toList();
  }

  private static double snr(List<TrueChannel> antennas) {
    return antennas.stream().mapToDouble(link -> link.power() / link.noisePower()).sum();
  }

  private Fading drawPaths(SplittableRandom random) {
    if (fading) {
      return profile.doppler(random, 0, dopplerCyclesPerSample);
    }
    double[] triples = new double[3 * profile.pathCount()];
    for (int p = 0; p < profile.pathCount(); p++) {
      double angle = 2 * Math.PI * random.nextDouble(), amplitude = Math.sqrt(profile.power(p));
      triples[3 * p] = profile.delaySamples(p);
      triples[3 * p + 1] = amplitude * Math.cos(angle);
      triples[3 * p + 2] = amplitude * Math.sin(angle);
    }
    return Paths.of(triples);
  }

  /** A frame that the receiver did not vouch for is in error, and one that it missed is guessed. */
  private void count(ErrorCounts counts) {
    RelayedFrame best =
        received.stream()
            .filter(frame -> frame.payload().length == payload.length)
            .max(Comparator.comparing(RelayedFrame::crcOk))
            .orElse(null);
    int wrongBits = 0, wrongBytes = 0;
    for (int n = 0; n < payload.length; n++) {
      int wrong = Integer.bitCount((payload[n] ^ (best == null ? 0 : best.payload()[n])) & 0xff);
      wrongBits += wrong;
      wrongBytes += Math.min(wrong, 1);
    }
    int least = best != null && best.crcOk() ? 0 : 1;
    counts.addFrame(
        8 * payload.length,
        Math.max(wrongBits, least),
        payload.length,
        Math.max(wrongBytes, least));
  }
}
