package io.coopsdr.cli.demo;

import static io.coopsdr.node.telemetry.JsonLines.rounded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import io.coopsdr.node.telemetry.JsonLines;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The demo's result, from each program's last report. In lockstep it leaves out all that depends on
 * the wall clock, so that a seed gives the same line every time.
 */
final class Summary {
  private final Config config;
  private final Map<String, ObjectNode> latest;
  private final boolean timed;

  private Summary(Config config, Map<String, ObjectNode> latest) {
    this.config = config;
    this.latest = latest;
    timed = !config.get(EmulatorKeys.LOCKSTEP);
  }

  static ObjectNode of(
      Config config, Map<String, ObjectNode> latest, double wallSeconds, boolean interrupted) {
    return new Summary(config, latest).build(wallSeconds, interrupted);
  }

  private ObjectNode build(double wallSeconds, boolean interrupted) {
    JsonNode source = reportOf(NodeId.SOURCE);
    JsonNode destination = reportOf(NodeId.DESTINATION);
    long begun = source.path("frames_sent").asLong();
    boolean twoWay = config.get(LinkKeys.TWO_WAY);
    long underWay = interrupted && !twoWay ? framesUnderWay(begun, destination) : 0;
    long sent = begun - underWay;
    long delivered = destination.path("frames_delivered").asLong();
    long bytes = destination.path("bytes_delivered").asLong();
    double airSeconds = source.path("air_seconds").asDouble();
    if (underWay > 0) {
      airSeconds *= (double) sent / (double) begun;
    }
    ObjectNode summary =
        JsonLines.event("summary")
            .put("node", Demo.NAME)
            .put("scheme", config.get(LinkKeys.SCHEME).name())
            .put("mode", LinkKeys.mode(config))
            .put("strategy", config.get(RelayKeys.STRATEGY).name().toLowerCase(Locale.ROOT))
            .put("seed", config.get(LinkKeys.SEED))
            .put("frames_sent", sent)
            .put("frames_delivered", delivered)
            .put("frames_direct", destination.path("frames_direct").asLong())
            .put("fer", sent == 0 ? 0 : (double) Math.max(0, sent - delivered) / sent)
            .put("late_bursts", total("late_bursts"))
            .put("samples_lost", total("samples_lost"))
            .put("bytes_delivered", bytes)
            .put("air_seconds", airSeconds)
            .put("goodput_bps", airSeconds == 0 ? 0 : Math.round(8 * bytes / airSeconds));
    if (twoWay) {
      addTwoWay(source, destination, summary);
    }
    copy(destination, summary, "bits_compared", "bit_errors", "ber", "frames_wrongly_accepted");
    copy(destination, summary, "file", "segments_lost", "datagrams_delivered");
    copy(source, summary, "datagrams_accepted", "datagrams_dropped");
    long repair = source.path("frames_repair").asLong();
    if (source.has("frames_repair") && begun > repair) {
      summary.put("frames_data", begun - repair).put("frames_repair", repair);
      summary.put("repair_overhead", rounded((double) repair / (double) (begun - repair), 4));
    }
    ArrayNode relays = summary.putArray("relays");
    for (int id = 1; id <= config.get(LinkKeys.RELAYS); id++) {
      describe(NodeId.relay(id), relays.addObject());
    }
    for (NodeId node : nodes()) {
      for (JsonNode found : reportOf(node).path("interference")) {
        summary
            .withArray("interference")
            .addObject()
            .put("node", node.name())
            .setAll((ObjectNode) found);
      }
    }
    if (timed) {
      summary.put("bursts_sent", total("bursts_sent"));
      summary.put("wall_seconds", rounded(wallSeconds, 1));
      ObjectNode headroom = summary.putObject("headroom");
      nodes().forEach(node -> headroom.set(node.name(), reportOf(node).get("headroom")));
    }
    if (interrupted) {
      summary.put("interrupted", true).put("frames_under_way", underWay);
    }
    return summary;
  }

  /** Here {@code fer} is the share of frames that were lost on the air, and so sent again. */
  private void addTwoWay(JsonNode source, JsonNode destination, ObjectNode summary) {
    double airSeconds = source.path("air_seconds").asDouble();
    long returned = source.path("bytes_delivered").asLong();
    long lost = source.path("retransmissions").asLong();
    long settled = lost + source.path("frames_acknowledged").asLong();
    summary
        .put("two_way", true)
        .put("fer", settled == 0 ? 0 : (double) lost / settled)
        .put("retransmissions", lost + destination.path("retransmissions").asLong())
        .put("return_frames_sent", destination.path("frames_sent").asLong())
        .put("return_bytes_delivered", returned)
        .put("return_goodput_bps", airSeconds == 0 ? 0 : Math.round(8 * returned / airSeconds));
    copy(
        source,
        summary,
        "mode",
        "rate",
        "frame_bytes",
        "return_mode",
        "return_rate",
        "round_trip_ms");
    if (config.find(LinkKeys.KEY).isPresent()) {
      for (String count : List.of("frames_forged", "frames_replayed")) {
        summary.put(count, total(count));
      }
    }
  }

  /** The last frames, which Ctrl-C left no time to arrive. Any before them count as lost. */
  private long framesUnderWay(long begun, JsonNode destination) {
    Schedule schedule = new Schedule(config);
    long most =
        (schedule.leadSamples() + schedule.settlingSamples()) / schedule.periodSamples() + 1;
    long settled =
        destination.path("frames_delivered").asLong() + destination.path("frames_lost").asLong();
    return Math.max(0, Math.min(begun - settled, most));
  }

  private void describe(NodeId relay, ObjectNode entry) {
    JsonNode own = reportOf(relay);
    entry.put("id", relay.index());
    entry.put("frames_forwarded", own.path("frames_forwarded").asLong());
    copy(own, entry, "role");
    entry.set("phase1_snr_db", own.get("mean_snr_db"));
    entry.set("phase1_cfo_hz", own.get("cfo_hz"));
    for (JsonNode heard : reportOf(NodeId.DESTINATION).path("relays")) {
      if (heard.path("id").asInt() == relay.index()) {
        copy(heard, entry, "frames", "power_share", "snr_db", "cfo_hz", "delay_samples");
      }
    }
    if (Radios.nodesOn(config, Demo.EMULATOR).size() == nodes().size()) {
      NodeId carrier =
          config.get(RelayKeys.PRECORRECT, relay)
                  || RelayKeys.follow(config, RelayKeys.Strategy.AMPLIFY)
              ? NodeId.SOURCE
              : relay;
      entry
          .put("set_phase1_cfo_hz", rounded(offsetHz(NodeId.SOURCE) - offsetHz(relay), 1))
          .put("set_cfo_hz", rounded(offsetHz(carrier) - offsetHz(NodeId.DESTINATION), 1));
      if (config.find(ChannelKeys.REPLAY, relay, NodeId.DESTINATION).isEmpty()
          && !RelayKeys.follow(config, RelayKeys.Strategy.SELECT)) {
        entry.put("set_delay_samples", rounded(arrival(relay) - arrival(NodeId.relay(1)), 2));
      }
    }
    if (timed) {
      copy(own, entry, "latency_us");
    }
  }

  /** A node's carrier error as the scene sets it, less its manual correction. */
  private double offsetHz(NodeId node) {
    double ppm = NodeKeys.ppm(config, node) - config.get(Radios.PPM, node);
    return ppm * 1e-6 * LinkKeys.carrierHz(config);
  }

  /** When a relay's answer reaches the destination, on average, as the scene sets it. */
  private double arrival(NodeId relay) {
    double lateSeconds = config.get(NodeKeys.SKEW, relay) + config.get(NodeKeys.JITTER, relay) / 2;
    return ChannelKeys.delaySamples(config, NodeId.SOURCE, relay)
        + new Schedule(config).answerSamples(relay.index())
        + lateSeconds * config.get(LinkKeys.SAMPLE_RATE)
        + ChannelKeys.delaySamples(config, relay, NodeId.DESTINATION);
  }

  private List<NodeId> nodes() {
    return NodeId.all(config.get(LinkKeys.RELAYS));
  }

  private JsonNode reportOf(NodeId node) {
    ObjectNode report = latest.get(node.name());
    return report == null ? MissingNode.getInstance() : report;
  }

  private long total(String field) {
    return nodes().stream().mapToLong(node -> reportOf(node).path(field).asLong()).sum();
  }

  private static void copy(JsonNode from, ObjectNode to, String... fields) {
    for (String field : fields) {
      if (from.has(field)) {
        to.set(field, from.get(field));
      }
    }
  }
}
