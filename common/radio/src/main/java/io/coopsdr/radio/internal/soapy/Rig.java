package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.internal.soapy.SoapySettings.Chain;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A node's one or two radios, tuned and with their streams set up but not started. The order suits
 * every driver: the transmitter's gain down, clocks, rates, tuning, and then streams.
 */
final class Rig implements Closeable {
  /** Long enough for the command to reach the radio. */
  private static final long ALIGNED_START_NANOS = 200_000_000;

  /**
   * One direction.
   *
   * @param ratio the radio's rate over the link's; exactly 1 if nothing is to be resampled
   */
  record Side(Device device, SampleStream stream, double rateHz, double ratio) {}

  private final SoapySettings settings;
  private final Device first;
  private @Nullable Device second;
  private @Nullable Side input;
  private @Nullable Side output;
  private boolean claimsTime;

  private Rig(SoapySettings settings, Device first) {
    this.settings = settings;
    this.first = first;
  }

  static Rig open(SoapySettings settings) throws IOException {
    SoapyLibrary library = SoapyLibrary.load();
    Rig rig = new Rig(settings, library.open(settings.device()));
    try {
      if (settings.hasTwoRadios()) {
        rig.second = library.open(settings.sender().orElseThrow().device());
      }
      rig.setUp();
      return rig;
    } catch (IOException | RuntimeException e) {
      try (rig) {
        throw e;
      }
    }
  }

  private void setUp() throws IOException {
    Device sending = second == null ? first : second;
    List<FrontEnd> outs = frontEnds(sending, LibSoapy.TX, settings.sender().isPresent() ? 1 : 0);
    for (FrontEnd out : outs) {
      out.quieten();
    }
    claimsTime = settings.triesTime() && first.claimsTime();
    // A timed sender listens too, since the received stream carries the time.
    int antennas = settings.receiver().isPresent() ? settings.antennas() : claimsTime ? 1 : 0;
    List<FrontEnd> ins = frontEnds(first, LibSoapy.RX, antennas);
    if (second == null
        && !ins.isEmpty()
        && !outs.isEmpty()
        && !first.isFullDuplex(settings.channel())) {
      throw new BadInputException(
          first.about(
              "cannot receive and send at once; name a second radio in soapy.send_device, or for a"
                  + " HackRF use radio.backend = hackrf"));
    }
    References.select(first, settings.clocks());
    if (second != null) {
      References.select(second, settings.clocks());
    }
    for (List<FrontEnd> ends : List.of(ins, outs)) {
      for (FrontEnd end : ends) {
        end.setRate(settings.band());
      }
    }
    Chain plain = new Chain(settings.device(), Optional.empty(), Map.of());
    input = tune(first, LibSoapy.RX, ins, settings.receiver().orElse(plain));
    output = tune(sending, LibSoapy.TX, outs, settings.sender().orElse(plain));
  }

  private List<FrontEnd> frontEnds(Device device, int direction, int count) throws IOException {
    List<FrontEnd> ends = new ArrayList<>();
    int channels = device.channels(direction);
    if (count > 0 && settings.channel() + count > channels) {
      String verb = direction == LibSoapy.TX ? "send" : "receive";
      throw new BadInputException(
          device.about(
              channels == 0
                  ? "cannot " + verb + "; choose another radio for that"
                  : "has %d channel%s to %s on; lower soapy.channel%s"
                      .formatted(
                          channels,
                          channels == 1 ? "" : "s",
                          verb,
                          count > 1 ? " or destination.antennas" : "")));
    }
    for (int n = 0; n < count; n++) {
      ends.add(new FrontEnd(device, direction, settings.channel() + n));
    }
    return ends;
  }

  private @Nullable Side tune(Device device, int direction, List<FrontEnd> ends, Chain chain)
      throws IOException {
    if (ends.isEmpty()) {
      return null;
    }
    // Read again, since one direction's rate may have moved the other's.
    double rateHz = ends.get(0).rateHz();
    if (!FrontEnd.carries(rateHz, settings.band())) {
      throw device.failure("cannot keep one rate in both directions; change link.sample_rate");
    }
    for (FrontEnd end : ends) {
      end.tune(settings.band(), chain);
    }
    double ratio = rateHz / settings.band().sampleRateHz();
    return new Side(
        device,
        device.stream(direction, settings.channel(), ends.size(), settings.streamArguments()),
        rateHz,
        Math.abs(ratio - 1) <= FrontEnd.SAME_RATE ? 1 : ratio);
  }

  Optional<Side> input() {
    return Optional.ofNullable(input);
  }

  Optional<Side> output() {
    return Optional.ofNullable(output);
  }

  /** Whether the radio says that it keeps time, and counts both directions alike. */
  boolean claimsTime() {
    return claimsTime
        && (input == null || output == null || Math.abs(input.ratio() / output.ratio() - 1) < 1e-9);
  }

  String about(String predicate) {
    return first.about(predicate);
  }

  /** Starts both streams before either is used, since a LimeSDR's time restarts with each. */
  void activate() throws IOException {
    if (input != null && settings.antennas() > 1 && first.driver().alignsByTime()) {
      long now = first.ask("give its time", (c, d) -> c.getHardwareTime(d, ""));
      input.stream().activateAt(now + ALIGNED_START_NANOS);
    } else if (input != null) {
      input.stream().activate();
    }
    if (output != null) {
      output.stream().activate();
    }
  }

  @Override
  public void close() throws IOException {
    try (first) {
      if (second != null) {
        second.close();
      }
    }
  }
}
