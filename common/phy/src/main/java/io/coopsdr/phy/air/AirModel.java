package io.coopsdr.phy.air;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.internal.frame.FrameFormat;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Fading;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.PhaseNoise;
import io.coopsdr.phy.channel.Propagation;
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

/**
 * Phase II as it goes on the air, for the simulator: the relays' real transmitters, a channel, and
 * the real receiver. Phase I is taken as clean, and the relays share the power equally. A symbol,
 * in the counts, is a payload byte.
 */
public final class AirModel implements LinkModel {
  /** The options that describe the frames and the channel. */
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
          Option.flag("k7", "Send the mode with the K=7 code of the same rate instead of LDPC."),
          Option.flag("best-alone", "Only the relay with the strongest link sends its share."),
          Option.flag("true-parameters", "Give the receiver the true delays, offsets and taps."));

  /** Noise before the first burst and after the last. */
  private static final int IDLE_SAMPLES = 512;

  /** The error of a pre-corrected carrier, as phase I leaves it on a weak frame. */
  private static final double PRECORRECTION_ERROR_CYCLES_PER_SAMPLE = 2e-6;

  private static final double MAX_PPM = 100;

  private final int relays;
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
  private final IqBuffer air;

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
    air = new IqBuffer(burst.length() + (int) (skewSamples + maxDelaySamples) + 3 * IDLE_SAMPLES);
  }

  private void noteIdle(Options options) {
    options.idleIf(!fading, "doppler", "fading is none");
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
    DestinationReceiver receiver =
        trueParameters
            ? new DestinationReceiver(config, 1, truths, received::add)
            : new DestinationReceiver(config, received::add);
    double noisePower = Math.pow(RelayTransmitter.LEVEL, 2) / Math.pow(10, snrDb / 10);
    for (int frame = 0; frame < frames; frame++) {
      long first = (long) frame * air.length();
      random.nextBytes(payload);
      int sequence = random.nextInt(1 << 16);
      noise.reseed(random.nextLong());
      noise.fill(air, 0, air.length(), noisePower);
      List<TrueChannel> links = drawLinks(random, first, noisePower);
      for (TrueChannel link : links) {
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
        new Propagation(burst, burst.length(), link.paths(), arrival)
            .addTo(first, air, 0, air.length());
      }
      truths.reveal(links);
      received.clear();
      receiver.push(air, 0, air.length());
      receiver.flush();
      count(counts);
    }
  }

  @Override
  public int framesPerChunk() {
    return Math.max(1, 1_000_000 / air.length());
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
    return bestAlone
        ? links.stream().max(Comparator.comparingDouble(TrueChannel::power)).stream().toList()
        : links;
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
