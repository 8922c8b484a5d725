package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.Tally;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.phy.scheme.Figure;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What one or more runs with the same settings counted, and the rates that follow. */
final class Counts {
  private static final long MAX_COUNT = 1L << 50;

  /** A run is cut into this many stretches, to see how its losses cluster. */
  private static final int STRETCHES = 20;

  private static final int MAX_TWO_WAY_NUMBER = 1 << 27;

  private static final List<String> SUMS =
      List.of(
          "frames_sent",
          "frames_delivered",
          "frames_direct",
          "frames_wrongly_accepted",
          "late_bursts",
          "bursts_sent",
          "samples_lost",
          "bytes_delivered",
          "return_bytes_delivered",
          "retransmissions",
          "bits_compared",
          "bit_errors");

  private final ObjectNode summary;
  private final Config config;
  private final long[] deliveredInStretch = new long[STRETCHES];

  /** The numbers of a two-way link's good frames, which also counts frames that hold no data. */
  private final BitSet arrivedTwoWay = new BitSet();

  private long lastSequence;
  private long bitErrorSquares;
  private long stretches;
  private long lossSquares;
  private boolean hasStretches;

  Counts(ObjectNode summary, Config config) {
    this.summary = summary;
    this.config = config;
  }

  static boolean arePossible(JsonNode summary) {
    return Stream.of(
                "frames_sent",
                "frames_delivered",
                "frames_lost",
                "bytes_delivered",
                "bit_errors",
                "goodput_bps")
            .mapToLong(name -> summary.path(name).asLong())
            .allMatch(value -> value >= 0 && value <= MAX_COUNT)
        && summary.path("bit_errors").asLong() <= summary.path("bits_compared").asLong();
  }

  /** Takes the next line of the run's frame log. */
  void addLogged(JsonNode frame) {
    long errors = frame.path("bit_errors").asLong();
    bitErrorSquares += errors * errors;
    if (frame.path("crc_ok").asBoolean() && config.get(LinkKeys.TWO_WAY)) {
      lastSequence += (frame.path("sequence").asLong() - lastSequence) & 0x7fff; // It has 15 bits.
      arrivedTwoWay.set((int) Math.min(lastSequence, MAX_TWO_WAY_NUMBER));
    } else if (frame.path("crc_ok").asBoolean()) {
      lastSequence += (short) (frame.path("sequence").asLong() - lastSequence); // It has 16 bits.
      if (lastSequence >= 0 && lastSequence < framesSent()) {
        deliveredInStretch[(int) (lastSequence * STRETCHES / framesSent())]++;
      }
    }
  }

  void endLog() {
    if (config.get(LinkKeys.TWO_WAY)) {
      spreadLossesOverGaps();
      return;
    }
    long logged = 0;
    for (int n = 0; n < STRETCHES; n++) {
      long lost = firstOfStretch(n + 1) - firstOfStretch(n) - deliveredInStretch[n];
      lossSquares += lost * lost;
      logged += deliveredInStretch[n];
    }
    stretches = STRETCHES;
    hasStretches = logged == framesDelivered() && framesSent() >= STRETCHES;
  }

  /** The losses are taken to lie where the gaps in the numbers are. */
  private void spreadLossesOverGaps() {
    int first = Math.max(0, arrivedTwoWay.nextSetBit(0));
    long span = (long) arrivedTwoWay.length() - first;
    long gaps = span - arrivedTwoWay.cardinality();
    stretches = STRETCHES;
    hasStretches = span >= STRETCHES && 2 * gaps >= framesLost();
    double squares = 0;
    for (int n = 0; n < STRETCHES && gaps > 0; n++) {
      int from = first + (int) (n * span / STRETCHES),
          to = first + (int) ((n + 1) * span / STRETCHES);
      double lost =
          (double) framesLost() * (to - from - arrivedTwoWay.get(from, to).cardinality()) / gaps;
      squares += lost * lost;
    }
    lossSquares = (long) Math.ceil(squares);
  }

  private long firstOfStretch(int n) {
    return (n * framesSent() + STRETCHES - 1) / STRETCHES;
  }

  /** Adds another run. What each relay measured stays that of the first. */
  void add(Counts other) {
    sum(summary, other.summary, SUMS);
    for (int n = 0; n < summary.path("relays").size(); n++) {
      if (summary.path("relays").path(n) instanceof ObjectNode relay) {
        sum(relay, other.summary.path("relays").path(n), List.of("frames_forwarded", "frames"));
      }
    }
    double seconds =
        summary.path("air_seconds").asDouble() + other.summary.path("air_seconds").asDouble();
    summary.put("air_seconds", seconds);
    summary.put(
        "goodput_bps",
        seconds > 0 ? Math.round(8 * summary.path("bytes_delivered").asDouble() / seconds) : 0);
    if (summary.has("return_goodput_bps") && seconds > 0) {
      double bytes = summary.path("return_bytes_delivered").asDouble();
      summary.put("return_goodput_bps", Math.round(8 * bytes / seconds));
    }
    summary.put("fer", (double) framesLost() / Math.max(1, framesSent()));
    if (summary.path("bits_compared").asLong() > 0) {
      summary.put(
          "ber", summary.path("bit_errors").asDouble() / summary.path("bits_compared").asDouble());
    }
    Stream.of("error", "interrupted")
        .filter(other.summary::has)
        .forEach(name -> summary.set(name, other.summary.get(name)));
    bitErrorSquares += other.bitErrorSquares;
    stretches += other.stretches;
    lossSquares += other.lossSquares;
    hasStretches &= other.hasStretches;
  }

  private static void sum(ObjectNode into, JsonNode other, List<String> names) {
    names.stream()
        .filter(other::has)
        .forEach(name -> into.put(name, into.path(name).asLong() + other.path(name).asLong()));
  }

  JsonNode summary() {
    return summary;
  }

  long framesDelivered() {
    return summary.path("frames_delivered").asLong();
  }

  /** A destination on its own knows this only from the frames' numbers. */
  long framesSent() {
    return summary
        .path("frames_sent")
        .asLong(framesDelivered() + summary.path("frames_lost").asLong());
  }

  long framesLost() {
    return Math.max(0, framesSent() - framesDelivered());
  }

  /** Where a fade can outlast a frame, the interval widens with the clustering of the losses. */
  Optional<ErrorRate> frameErrorRate() {
    if (framesSent() == 0) {
      return Optional.empty();
    } else if (hasStretches && framesLost() > 0 && framesDelivered() > 0 && !drawsEachFrameAnew()) {
      Tally tally = new Tally(stretches, 0, framesSent(), framesLost(), lossSquares, 0, 0, 0);
      return Optional.of(tally.rate(Figure.Metric.BER));
    }
    return Optional.of(ErrorRate.independent(framesLost(), framesSent()));
  }

  private boolean drawsEachFrameAnew() {
    List<NodeId> nodes = NodeId.all(config.get(LinkKeys.RELAYS));
    return Radios.nodesOn(config, "emulator").size() == nodes.size()
        && nodes.stream()
            .allMatch(
                from ->
                    nodes.stream()
                        .allMatch(
                            to ->
                                config.get(ChannelKeys.DOPPLER, from, to) == 0
                                    && config.find(ChannelKeys.REPLAY, from, to).isEmpty()));
  }

  /** Over the test-pattern frames that the destination found, good or not. */
  Optional<ErrorRate> bitErrorRate() {
    long bits = summary.path("bits_compared").asLong();
    long frames = bits / (8L * (LinkKeys.frameBytes(config) - LinkFrame.HEADER_BYTES));
    Tally tally =
        new Tally(frames, 0, bits, summary.path("bit_errors").asLong(), bitErrorSquares, 0, 0, 0);
    return frames > 0 ? Optional.of(tally.rate(Figure.Metric.BER)) : Optional.empty();
  }

  double goodputBps() {
    double seconds = summary.path("seconds").asDouble();
    return summary
        .path("goodput_bps")
        .asDouble(seconds > 0 ? 8 * summary.path("bytes_delivered").asDouble() / seconds : 0);
  }
}
