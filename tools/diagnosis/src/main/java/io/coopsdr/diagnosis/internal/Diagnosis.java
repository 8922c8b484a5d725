package io.coopsdr.diagnosis.internal;

import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.ReadOptions;
import io.coopsdr.radio.recording.Recording;
import io.coopsdr.radio.recording.Tuner;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Suggests why a recording gave no good frame, by measuring an excerpt and decoding it anew. */
public final class Diagnosis {
  /** The share of the sample rate that the waveforms fill: 52 of 64 subcarriers, or thereabouts. */
  private static final double OCCUPANCY = 0.83;

  private static final String CLIPPING = "; if the radio is clipping, lower its gain";

  private final Waveform waveform;
  private final Tuner tuner;
  private final ReadOptions options;
  private final Excerpt excerpt = new Excerpt(1);

  /** I and Q can be paired anew only before a mixer or a filter has run. */
  private final Excerpt untuned;

  private volatile boolean anyGood;
  private long frames;

  /** For a recording that is read with {@code options}. */
  public Diagnosis(Waveform waveform, Tuner tuner, ReadOptions options) {
    this.waveform = waveform;
    this.tuner = tuner;
    this.options = options;
    double oversampling = tuner.recordingRateHz() / tuner.modemRateHz();
    untuned = oversampling == 1 && tuner.offsetHz() == 0 ? excerpt : new Excerpt(oversampling);
  }

  /** Sees a block as it was read. The thread that reads may call this. */
  public void offerUntuned(RxBlock block) {
    if (!anyGood && untuned != excerpt) {
      untuned.offer(block);
    }
  }

  /** Sees a block as the receiver did. */
  public void offer(RxBlock block) {
    if (!anyGood) {
      excerpt.offer(block);
    }
  }

  public void note(DecodedFrame frame) {
    frames++;
    if (frame.crcOk()) {
      anyGood = true;
    }
  }

  /** What to tell the user once {@code receiver} has had the whole recording. */
  public List<String> hints(Recording recording, StreamReceiver receiver) {
    long passedOver = receiver instanceof WifiReceiver wifi ? wifi.highThroughputFrames() : 0;
    // A jump of phase can make an 802.11a frame pass for 802.11n, so a rare one is not mentioned.
    if (passedOver > 0 && 10 * passedOver >= frames) {
      return List.of(
          "passed over "
              + passedOver
              + " frame(s) of 802.11n or ac; only 802.11a, g and p are decoded");
    } else if (anyGood) {
      return List.of();
    }
    List<String> hints = new ArrayList<>();
    recording
        .likelierFormat()
        .ifPresent(
            likelier ->
                hints.add(
                    "the bytes do not look like "
                        + recording.info().format()
                        + "; try --format "
                        + likelier));
    // Hard clipping can pass for another integer type, so it is mentioned beside a wrong type.
    examine().stream()
        .filter(hint -> hints.isEmpty() || hint.endsWith(CLIPPING))
        .forEach(hints::add);
    return hints;
  }

  private List<String> examine() {
    if (excerpt.count() < 2 * SignalShape.BINS) {
      return List.of("the recording is too short to hold a frame");
    }
    SignalShape shape = new SignalShape(excerpt.samples(), excerpt.count());
    if (shape.isSilent()) {
      return List.of("the samples are all zero, constant or not numbers; check what wrote them");
    } else if (shape.isReal()) {
      return List.of(
          "the data is real-valued (Q is empty or repeats I); a recording of complex I and Q is needed");
    }
    Optional<String> cure = shape.standsOutOfNoise() ? findCure() : Optional.empty();
    return cure.map(List::of).orElseGet(() -> suspicions(shape));
  }

  /** An option with which the excerpt does decode. */
  private Optional<String> findCure() {
    IqBuffer samples = excerpt.samples();
    Optional<String> pairing =
        Pairings.findCure(
            untuned, options, tuner, tuned -> goodFrames(waveform, tuned, tuned.length()));
    if (pairing.isPresent()) {
      return pairing;
    }
    if (!(waveform instanceof WifiWaveform)
        && !goodFrames(new WifiWaveform(), samples, excerpt.count()).isEmpty()) {
      return Optional.of("these are phase I frames: they decode with --scheme wifi");
    }
    // Every phase II receiver reads the headers of all schemes.
    AirConfig air =
        waveform instanceof RelayedWaveform relayed
            ? relayed.air()
            : new AirConfig(Schemes.all().get(0), 2);
    List<RelayedFrame> found = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(air, found::add);
    receiver.push(samples, 0, excerpt.count());
    receiver.flush();
    if (waveform instanceof WifiWaveform && !found.isEmpty()) {
      return Optional.of("these are phase II frames: pass --scheme " + air.scheme().name());
    }
    return receiver.foreignLink().map(link -> "heard " + link + "; pass those settings");
  }

  private List<DecodedFrame> goodFrames(Waveform candidate, IqBuffer samples, int count) {
    List<DecodedFrame> found = new ArrayList<>();
    StreamReceiver receiver = candidate.newReceiver(tuner.modemRateHz(), found::add);
    receiver.push(samples, 0, count);
    receiver.flush();
    return found.stream().filter(DecodedFrame::crcOk).toList();
  }

  private List<String> suspicions(SignalShape shape) {
    List<String> hints = new ArrayList<>();
    if (shape.clippedShare() > 0.02) {
      hints.add(
          Math.round(100 * shape.clippedShare())
              + "% of the values are at the peak level"
              + CLIPPING);
    }
    if (frames > 0) {
      hints.add(
          "headers decode but payloads do not: the signal is too weak, distorted or cut short, or the scheme's options differ from the sender's");
      return hints;
    }
    shape.band().filter(band -> band.width() < 0.7).map(this::describe).ifPresent(hints::add);
    if (hints.isEmpty()) {
      hints.add(
          shape.standsOutOfNoise()
              ? "there is a signal, but not of this waveform; check --scheme and its options, --sample-rate and --offset"
              : "this looks like noise alone; check the frequency, the gain, the antenna and --format");
    }
    return hints;
  }

  private String describe(SignalShape.Band band) {
    double widthHz = band.width() * tuner.modemRateHz();
    return "the signal is about "
        + hertz(widthHz)
        + " wide and "
        + hertz(tuner.offsetHz() + band.centre() * tuner.modemRateHz())
        + " from the centre, if the recording runs at "
        + Quantity.HERTZ.format(tuner.recordingRateHz())
        + "; pass that rate as --recording-rate, the distance as --offset, and the sender's rate, near "
        + hertz(widthHz / OCCUPANCY)
        + ", as --sample-rate";
  }

  private static String hertz(double value) {
    return Quantity.HERTZ.format(BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue());
  }
}
