package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.internal.soapy.SoapySettings.Band;
import io.coopsdr.radio.internal.soapy.SoapySettings.Chain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * One channel's analogue side in one direction. Every setting is read back, since a driver rounds
 * silently, and reports success for what it has not implemented.
 */
final class FrontEnd {
  /** The share of its sample rate that a link fills. */
  static final double OCCUPIED = 0.83;

  /** A rate this near the link's is the link's: it moves a relay by 0.1 samples in 200,000. */
  static final double SAME_RATE = 0.5e-6;

  private static final double MAX_TUNING_ERROR = 1e-6;
  private static final double TUNING_STEP_HZ = 100;
  private static final double GAIN_STEP_DB = 1;
  private static final double MAX_RATE_RATIO = 100;

  private final Device device;
  private final int direction;
  private final int channel;
  private final String side;

  FrontEnd(Device device, int direction, int channel) {
    this.device = device;
    this.direction = direction;
    this.channel = channel;
    side = direction == LibSoapy.TX ? "send" : "receive";
  }

  List<Span> rates() throws IOException {
    return device.spans(
        "list its rates", (c, d, n) -> c.getSampleRateRange(d, direction, channel, n));
  }

  double rateHz() throws IOException {
    return device.ask("give its rate", (c, d) -> c.getSampleRate(d, direction, channel));
  }

  /** Sets the lowest rate that the radio has, from the wanted one up. */
  void setRate(Band band) throws IOException {
    List<Span> rates = rates();
    List<Double> tries = new ArrayList<>();
    if (device.driver().hasUnlistedRates()) {
      tries.add(band.wantedRateHz());
    }
    // A driver may round down, also within a range that it lists as continuous.
    for (double margin : new double[] {1, 1.25, 2}) {
      double wanted = margin * band.wantedRateHz();
      rates.stream()
          .filter(span -> span.atLeast(wanted) <= span.max())
          .map(span -> span.atLeast(wanted))
          .min(Double::compare)
          .or(() -> rates.isEmpty() ? Optional.of(wanted) : Optional.empty())
          .ifPresent(tries::add);
    }
    for (double rate : tries) {
      device.tell("set its rate", (c, d) -> c.setSampleRate(d, direction, channel, rate));
      if (carries(rateHz(), band)) {
        return;
      }
    }
    double highest = rates.stream().mapToDouble(Span::max).max().orElse(0);
    throw refusal(
        tries.isEmpty() || (highest > 0 && highest < band.wantedRateHz())
            ? "has no rate above %s MS/s; lower %s.sample_rate"
                .formatted(
                    Span.number(highest / 1e6), band.radioRateHz().isPresent() ? "soapy" : "link")
            : "runs at %s MS/s when asked for %s; change link.sample_rate or soapy.sample_rate"
                .formatted(Span.number(rateHz() / 1e6), Span.number(band.wantedRateHz() / 1e6)));
  }

  static boolean carries(double rateHz, Band band) {
    double ratio = rateHz / band.sampleRateHz();
    return ratio >= 1 - SAME_RATE && ratio <= MAX_RATE_RATIO;
  }

  /** Sets all but the rate. The gain comes last, when the carrier is known to be right. */
  void tune(Band band, Chain chain) throws IOException {
    setFrequency(band.frequencyHz());
    setBandwidth(band);
    if (chain.antenna().isPresent()) {
      setAntenna(chain.antenna().get());
    }
    if (direction == LibSoapy.RX) {
      stopAutomaticGain();
    }
    setGains(chain.gainsDb());
  }

  private void setFrequency(double hertz) throws IOException {
    device.tell("tune", (c, d) -> c.setFrequency(d, direction, channel, hertz, null));
    double tuned =
        device.ask("give its frequency", (c, d) -> c.getFrequency(d, direction, channel));
    if (!(Math.abs(tuned - hertz) <= TUNING_STEP_HZ + MAX_TUNING_ERROR * hertz)) {
      throw refusal(
          "tunes to %s MHz when asked for %s; change link.frequency"
              .formatted(Span.number(tuned / 1e6), Span.number(hertz / 1e6)));
    }
  }

  private void setBandwidth(Band band) throws IOException {
    double wanted = band.bandwidthHz().orElse(band.sampleRateHz());
    List<Span> widths =
        device.spans(
            "list its filters", (c, d, n) -> c.getBandwidthRange(d, direction, channel, n));
    if (widths.isEmpty() && band.bandwidthHz().isEmpty()) {
      return;
    }
    double hertz =
        widths.stream()
            .filter(span -> span.atLeast(wanted) <= span.max())
            .mapToDouble(span -> span.atLeast(wanted))
            .min()
            .orElse(widths.stream().mapToDouble(Span::max).max().orElse(wanted));
    device.tell("set its filter", (c, d) -> c.setBandwidth(d, direction, channel, hertz));
    double width = device.ask("give its filter", (c, d) -> c.getBandwidth(d, direction, channel));
    if (!(width >= OCCUPIED * wanted)) {
      warn(
          "has a %s filter of %s MHz, not %s"
              .formatted(side, Span.number(width / 1e6), Span.number(wanted / 1e6)));
    }
  }

  List<String> antennas() throws IOException {
    return device.names("list its antennas", (c, d, n) -> c.listAntennas(d, direction, channel, n));
  }

  private void setAntenna(String given) throws IOException {
    String name = choose(device, given, antennas(), side + "_antenna");
    device.tell("select " + name, (c, d) -> c.setAntenna(d, direction, channel, name));
    String chosen = device.text("name its antenna", (c, d) -> c.getAntenna(d, direction, channel));
    if (!chosen.equals(name)) {
      throw device.failure("stays on the antenna " + chosen + " when asked for " + name);
    }
  }

  /** A gain that moves within a burst would spoil the channel estimates. */
  private void stopAutomaticGain() throws IOException {
    if (device.ask("describe its gain", (c, d) -> c.hasGainMode(d, direction, channel) != 0)) {
      device.tell("fix its gain", (c, d) -> c.setGainMode(d, direction, channel, (byte) 0));
      if (device.ask("describe its gain", (c, d) -> c.getGainMode(d, direction, channel) != 0)) {
        warn("keeps its automatic gain on");
      }
    }
  }

  List<String> gainNames() throws IOException {
    return device.names("list its gains", (c, d, n) -> c.listGains(d, direction, channel, n));
  }

  Span gainRange(String name) throws IOException {
    LibSoapy.Range range =
        device.ask(
            "give its gain's range",
            (c, d) ->
                name.equals(Chain.OVERALL)
                    ? c.getGainRange(d, direction, channel)
                    : c.getGainElementRange(d, direction, channel, name));
    return new Span(range.minimum, range.maximum, range.step);
  }

  double gainDb(String name) throws IOException {
    return device.ask(
        "give its gain",
        (c, d) ->
            name.equals(Chain.OVERALL)
                ? c.getGain(d, direction, channel)
                : c.getGainElement(d, direction, channel, name));
  }

  /** Turns the transmitter's gain to its lowest, now and again when the radio is closed. */
  void quieten() throws IOException {
    double lowestDb = gainRange(Chain.OVERALL).min();
    device.turnDownBy(() -> writeGain(Chain.OVERALL, lowestDb));
    writeGain(Chain.OVERALL, lowestDb);
  }

  private void setGains(Map<String, Double> gainsDb) throws IOException {
    Span whole = gainRange(Chain.OVERALL);
    double unsetDb =
        direction == LibSoapy.TX ? whole.min() : Math.floor((whole.min() + whole.max()) / 2);
    Double overallDb = gainsDb.get(Chain.OVERALL);
    if (overallDb == null && direction == LibSoapy.RX) {
      writeGain(Chain.OVERALL, Math.max(whole.min(), unsetDb));
    } else {
      setGain(Chain.OVERALL, overallDb == null ? unsetDb : overallDb);
    }
    for (Map.Entry<String, Double> gain : gainsDb.entrySet()) {
      if (!gain.getKey().equals(Chain.OVERALL)) {
        setGain(choose(device, gain.getKey(), gainNames(), side + "_gain"), gain.getValue());
      }
    }
  }

  private void setGain(String name, double decibels) throws IOException {
    Span range = gainRange(name);
    String gain = (side + " gain " + name).strip();
    if (decibels < range.min() || decibels > range.max()) {
      throw refusal("has a %s of %s dB; change soapy.%s_gain".formatted(gain, range, side));
    }
    writeGain(name, decibels);
    double actualDb = gainDb(name);
    String finding =
        "has a %s of %s dB when asked for %s"
            .formatted(gain, Span.number(actualDb), Span.number(decibels));
    if (direction == LibSoapy.TX && !(actualDb <= decibels + GAIN_STEP_DB)) {
      throw device.failure(
          finding + ", so nothing is sent; if that is safe, set soapy.send_gain to it");
    } else if (!(Math.abs(actualDb - decibels) <= GAIN_STEP_DB)) {
      warn(finding);
    }
  }

  private void writeGain(String name, double decibels) throws IOException {
    device.tell(
        "set its gain",
        (c, d) ->
            name.equals(Chain.OVERALL)
                ? c.setGain(d, direction, channel, decibels)
                : c.setGainElement(d, direction, channel, name, decibels));
  }

  /** The converter's steps from 0 to full scale; 1 if the driver speaks only of floats. */
  double converterSteps() throws IOException {
    double[] fullScale = {0};
    var unused =
        device.text(
            "name its format", (c, d) -> c.getNativeStreamFormat(d, direction, channel, fullScale));
    return fullScale[0];
  }

  /** The name as the driver spells it. */
  static String choose(Device device, String given, List<String> names, String key) {
    String advice =
        names.isEmpty() ? "; it offers no choice" : "; it has " + String.join(", ", names);
    return names.stream()
        .filter(given::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    device.about("has no " + given + " for soapy." + key + advice)));
  }

  private BadInputException refusal(String predicate) {
    return new BadInputException(device.about(predicate));
  }

  private void warn(String predicate) {
    LoggerFactory.getLogger(FrontEnd.class).warn(device.about(predicate));
  }
}
