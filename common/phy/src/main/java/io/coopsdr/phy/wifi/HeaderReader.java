package io.coopsdr.phy.wifi;

import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Viterbi;
import io.coopsdr.phy.wifi.SymbolReader.Tuning;
import io.coopsdr.phy.wifi.Synchronizer.Trust;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;

/**
 * Reads a frame's training and its SIGNAL field. A gain step or a click spoils at most one of the
 * two long symbols, so a header that fails or is in doubt is read again on each of them alone, and
 * the reading that fits SIGNAL best is kept.
 */
final class HeaderReader {
  private static final List<Trust> HALVES =
      List.of(Trust.SECOND_LONG_SYMBOL, Trust.FIRST_LONG_SYMBOL);

  private static final List<Trust> PARTS =
      List.of(Trust.LONG_TRAINING, Trust.SECOND_LONG_SYMBOL, Trust.FIRST_LONG_SYMBOL);

  /** SIGNAL is in doubt if its code word overrules this share of its soft bits' weight. */
  private static final float DOUBT = 0.01f;

  /** A part of the preamble replaces the whole if it leaves less than this share of the noise. */
  private static final float CLEARLY_BETTER = 0.6f;

  /** A second reading needs an SNR of 5 dB, which noise and data do not reach by chance. */
  private static final float MAX_NOISE = 0.3f;

  /** A header is doubtful if it is valid but fits no training well. */
  record Header(Training training, SignalField signal, boolean doubtful) {}

  private record Fit(Header header, float noise) {}

  private final List<SampleHistory> histories;
  private final Beam beam;
  private final Repetition field = new Repetition();
  private final Synchronizer synchronizer;
  private final ChannelEstimator estimator;
  private final Demodulator demodulator;
  private final TrackingDemodulator tracking;
  private final Viterbi viterbi = new Viterbi();
  private final float[] llrs = new float[2 * SignalField.BITS];
  private final byte[] bits = new byte[SignalField.BITS];
  private final byte[] coded = new byte[2 * SignalField.BITS];

  HeaderReader(List<SampleHistory> histories, SymbolReader reader) {
    this.histories = histories;
    beam = new Beam(histories);
    synchronizer = new Synchronizer(beam.history(), new SymbolReader(List.of(beam.history())));
    estimator = new ChannelEstimator(reader);
    demodulator = new Demodulator(reader);
    tracking = new TrackingDemodulator(reader);
  }

  /** The header whose long training starts near {@code guess}, if its start is a new one. */
  Optional<Header> read(long guess, LongPredicate isNew) {
    beam.form(
        guess - Carriers.TRAINING_SAMPLES,
        guess - Carriers.PREAMBLE_SAMPLES,
        guess + Synchronizer.SPAN);
    Optional<Synchronizer.Sync> sync = synchronizer.synchronize(guess);
    if (sync.isPresent() && !isNew.test(sync.get().startSample())) {
      return Optional.empty();
    }
    Optional<Training> whole = sync.map(this::estimate);
    Optional<Header> plain = whole.flatMap(this::readPlainly);
    if (plain.isPresent() && !inDoubt()) {
      return plain;
    }
    Optional<Fit> best = whole.flatMap(training -> fit(training, CLEARLY_BETTER));
    for (Trust half : HALVES) {
      Optional<Fit> other =
          synchronizer
              .synchronize(guess, half)
              .filter(found -> isNew.test(found.startSample()))
              .flatMap(found -> fit(estimate(found), 1));
      if (other.isPresent() && (best.isEmpty() || other.get().noise() < best.get().noise())) {
        best = other;
      }
    }
    return best.map(Fit::header)
        .or(() -> plain.map(h -> new Header(h.training(), h.signal(), true)));
  }

  /** The training, or the one from a part of the preamble if that fits SIGNAL clearly better. */
  Training soundest(Training training) {
    long start = training.startSample();
    beam.form(start, start, start + Carriers.PREAMBLE_SAMPLES + Carriers.SYMBOL_SAMPLES);
    Training best = training;
    float leastNoise = CLEARLY_BETTER * tracking.demodulateSignal(training, llrs);
    for (Trust part : PARTS) {
      Optional<Training> other = synchronizer.retune(training, part).map(this::estimate);
      float noise = other.isPresent() ? tracking.demodulateSignal(other.get(), llrs) : leastNoise;
      if (noise < leastNoise) {
        leastNoise = noise;
        best = other.orElseThrow();
      }
    }
    return best;
  }

  /** The antennas share a time and a frequency, and each has its own DC, channel and noise. */
  private Training estimate(Synchronizer.Sync sync) {
    if (histories.size() == 1) {
      return estimator.estimate(sync);
    }
    boolean bothLong = sync.trust() == Trust.WHOLE || sync.trust() == Trust.LONG_TRAINING;
    long origin = sync.tuning().origin();
    List<Training> all = new ArrayList<>();
    for (int antenna = 0; antenna < histories.size(); antenna++) {
      field.measure(
          histories.get(antenna),
          origin - (bothLong ? 0 : Carriers.TRAINING_SAMPLES),
          Carriers.SIZE);
      Tuning own = new Tuning(origin, sync.tuning().cfo(), field.meanI(), field.meanQ(), antenna);
      all.add(
          estimator.estimate(
              new Synchronizer.Sync(sync.startSample(), own, sync.cfoVariance(), sync.trust())));
    }
    List<Training> live = all.stream().filter(each -> Combining.snr(each) > 0).toList();
    return live.size() > 1 ? Combining.of(live) : (live.isEmpty() ? all : live).get(0);
  }

  private Optional<Header> readPlainly(Training training) {
    demodulator.demodulateSignal(training, llrs);
    return decode(training);
  }

  private Optional<Fit> fit(Training training, float handicap) {
    float noise = tracking.demodulateSignal(training, llrs);
    return decode(training)
        .filter(header -> noise < MAX_NOISE)
        .map(header -> new Fit(header, handicap * noise));
  }

  private Optional<Header> decode(Training training) {
    viterbi.decode(llrs, 0, SignalField.BITS, bits, 0);
    return SignalField.parse(bits).map(signal -> new Header(training, signal, false));
  }

  private boolean inDoubt() {
    ConvolutionalCode.RATE_1_2.encode(bits, 0, SignalField.BITS, coded, 0);
    float weight = 0, agreement = 0;
    for (int n = 0; n < llrs.length; n++) {
      weight += Math.abs(llrs[n]);
      agreement += llrs[n] * (2 * coded[n] - 1);
    }
    return weight - agreement > 2 * DOUBT * weight;
  }
}
