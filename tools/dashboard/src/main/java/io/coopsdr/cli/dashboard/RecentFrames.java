package io.coopsdr.cli.dashboard;

import static io.coopsdr.node.telemetry.JsonLines.rounded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The means of what the destination measured in the frames since its last status. */
final class RecentFrames {
  private final Map<Integer, Means> relays = new TreeMap<>();
  private DoubleSummaryStatistics snr = new DoubleSummaryStatistics();
  private DoubleSummaryStatistics directSnr = new DoubleSummaryStatistics();

  private static final class Means {
    final DoubleSummaryStatistics snr = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics cfoHz = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics delaySamples = new DoubleSummaryStatistics();
  }

  void add(JsonNode frame) {
    snr.accept(linearSnr(frame));
    if (frame.path("relays").isEmpty()) {
      directSnr.accept(linearSnr(frame));
    }
    for (JsonNode relay : frame.path("relays")) {
      Means means = relays.computeIfAbsent(relay.path("id").asInt(), id -> new Means());
      means.snr.accept(linearSnr(relay));
      means.cfoHz.accept(relay.path("cfo_hz").asDouble());
      means.delaySamples.accept(relay.path("delay_samples").asDouble());
    }
  }

  boolean isEmpty() {
    return snr.getCount() == 0;
  }

  /** Writes the means, and starts anew. */
  void drainTo(ObjectNode out) {
    out.put("frames", snr.getCount()).put("snr_db", decibels(snr));
    out.put("direct_snr_db", decibels(directSnr));
    ArrayNode list = out.putArray("relays");
    relays.forEach(
        (id, means) ->
            list.addObject()
                .put("id", id)
                .put("frames", means.snr.getCount())
                .put("snr_db", decibels(means.snr))
                .put("cfo_hz", rounded(means.cfoHz.getAverage(), 1))
                .put("delay_samples", rounded(means.delaySamples.getAverage(), 2)));
    relays.clear();
    directSnr = new DoubleSummaryStatistics();
    snr = new DoubleSummaryStatistics();
  }

  private static double linearSnr(JsonNode measured) {
    return Math.pow(10, measured.path("snr_db").asDouble() / 10);
  }

  private static @Nullable Double decibels(DoubleSummaryStatistics ratios) {
    return rounded(10 * Math.log10(ratios.getAverage()), 2);
  }
}
