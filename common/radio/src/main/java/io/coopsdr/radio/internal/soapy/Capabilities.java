package io.coopsdr.radio.internal.soapy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a radio says of itself, in words for its user.
 *
 * @param receiver its channels, rates, antennas and gains; empty if it has no such side
 * @param sources its clock and time sources; empty if there is no choice
 * @param claimsTime whether its driver says that it has a clock
 */
public record Capabilities(
    String hardware,
    String receiver,
    String transmitter,
    String sources,
    boolean fullDuplex,
    boolean claimsTime) {

  static Capabilities of(Device device) throws IOException {
    List<String> sources = new ArrayList<>();
    addList(sources, "clock sources", References.clockSources(device));
    addList(sources, "time sources", References.timeSources(device));
    String receiver = describe(device, LibSoapy.RX);
    String transmitter = describe(device, LibSoapy.TX);
    return new Capabilities(
        device.text("name its hardware", LibSoapy::getHardwareKey),
        receiver,
        transmitter,
        String.join("; ", sources),
        !receiver.isEmpty() && !transmitter.isEmpty() && device.isFullDuplex(0),
        device.claimsTime());
  }

  private static String describe(Device device, int direction) throws IOException {
    int channels = device.channels(direction);
    if (channels == 0) {
      return "";
    }
    FrontEnd end = new FrontEnd(device, direction, 0);
    List<String> parts =
        new ArrayList<>(List.of(channels + (channels == 1 ? " channel" : " channels")));
    List<Span> rates = end.rates();
    if (!rates.isEmpty()) {
      double min = rates.stream().mapToDouble(Span::min).min().orElseThrow();
      double max = rates.stream().mapToDouble(Span::max).max().orElseThrow();
      parts.add(new Span(min / 1e6, max / 1e6, 0) + " MS/s");
    }
    addList(parts, "antennas", end.antennas());
    List<String> gains = new ArrayList<>();
    for (String name : end.gainNames()) {
      gains.add(name + " " + end.gainRange(name));
    }
    parts.add(
        "gain "
            + end.gainRange(SoapySettings.Chain.OVERALL)
            + " dB"
            + (gains.isEmpty() ? "" : " (" + String.join(", ", gains) + ")"));
    return String.join("; ", parts);
  }

  private static void addList(List<String> parts, String title, List<String> names) {
    if (!names.isEmpty()) {
      parts.add(title + " " + String.join(", ", names));
    }
  }
}
