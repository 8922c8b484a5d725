package io.coopsdr.diagnosis.internal;

import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.dsp.IqBuffer;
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

  private final Excerpt excerpt;
  private final Waveform waveform;
  private final Tuner tuner;
  private final boolean foundHeaders;

  public Diagnosis(Excerpt excerpt, Waveform waveform, Tuner tuner, boolean foundHeaders) {
    this.excerpt = excerpt;
    this.waveform = waveform;
    this.tuner = tuner;
    this.foundHeaders = foundHeaders;
  }

  public List<String> hints(Recording recording) {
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
    if (decodes(waveform, new IqBuffer(samples.q(), samples.i()))) {
      return Optional.of("I and Q are swapped: frames decode with --swap-iq");
    }
    if (!(waveform instanceof WifiWaveform) && decodes(new WifiWaveform(), samples)) {
      return Optional.of("these are phase I frames: they decode with --scheme wifi");
    }
    // Every phase II receiver reads the headers of all schemes.
    AirConfig air =
        waveform instanceof RelayedWaveform relayed
            ? relayed.air()
            : new AirConfig(Schemes.all().get(0), 2);
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(air, frames::add);
    receiver.push(samples, 0, excerpt.count());
    receiver.flush();
    if (waveform instanceof WifiWaveform && !frames.isEmpty()) {
      return Optional.of("these are phase II frames: pass --scheme " + air.scheme().name());
    }
    return receiver.foreignLink().map(link -> "heard " + link + "; pass those settings");
  }

  private boolean decodes(Waveform candidate, IqBuffer samples) {
    List<DecodedFrame> frames = new ArrayList<>();
    StreamReceiver receiver = candidate.newReceiver(tuner.modemRateHz(), frames::add);
    receiver.push(samples, 0, excerpt.count());
    receiver.flush();
    return frames.stream().anyMatch(DecodedFrame::crcOk);
  }

  private List<String> suspicions(SignalShape shape) {
    List<String> hints = new ArrayList<>();
    if (shape.clippedShare() > 0.02) {
      hints.add(
          Math.round(100 * shape.clippedShare())
              + "% of the values are at the peak level"
              + CLIPPING);
    }
    if (foundHeaders) {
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
