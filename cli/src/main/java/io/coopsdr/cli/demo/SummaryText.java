package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.node.internal.InterferenceReport;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The summary for people. */
final class SummaryText {
  private static final String ROW = "%-6s %9s %6s %6s %8s %21s %21s %17s";

  private SummaryText() {}

  static List<String> lines(JsonNode summary) {
    List<String> lines = new ArrayList<>();
    long direct = summary.path("frames_direct").asLong();
    long underWay = summary.path("frames_under_way").asLong();
    lines.add(
        format(
            "Frames     %d sent, %d delivered (%.2f%% lost)%s%s",
            summary.path("frames_sent").asLong(),
            summary.path("frames_delivered").asLong(),
            100 * summary.path("fer").asDouble(),
            direct == 0 ? "" : ", " + direct + " of them straight from the source",
            underWay == 0 ? "" : "; " + underWay + " more were under way"));
    lines.add(
        format(
            "Goodput    %.1f kb/s over %.1f s on the air",
            summary.path("goodput_bps").asDouble() / 1e3, summary.path("air_seconds").asDouble()));
    if (summary.has("two_way")) {
      addTwoWay(summary, lines);
    }
    int mode = summary.path("mode").asInt();
    if (mode != Mode.FORMAT_1 && !summary.path("relays").isEmpty()) {
      lines.add("Mode       " + Schemes.named(summary.path("scheme").asText()).mode(mode));
    }
    if (summary.has("bursts_sent")) {
      lines.add(
          format(
              "Bursts     %d sent, %d late",
              summary.path("bursts_sent").asLong(), summary.path("late_bursts").asLong()));
    }
    if (summary.has("repair_overhead")) {
      lines.add(
          format(
              "Repair     %d frames on top of %d of data: %.0f%% overhead",
              summary.path("frames_repair").asLong(),
              summary.path("frames_data").asLong(),
              100 * summary.path("repair_overhead").asDouble()));
    }
    addTraffic(summary, lines);
    addRegrouping(summary.path("relays"), lines);
    String label = "Removed";
    for (JsonNode found : summary.path("interference")) {
      lines.add(
          format(
              "%-10s at %s: %s",
              label, found.path("node").asText(), InterferenceReport.text(found)));
      label = "";
    }
    if (!summary.path("relays").isEmpty()) {
      lines.add("");
      lines.add(
          format(
              ROW,
              "",
              "",
              "",
              "power",
              "",
              "phase I offset, Hz",
              "phase II offset, Hz",
              "delay, samples"));
      String pair = "estimated / set";
      lines.add(format(ROW, "", "forwarded", "heard", "share", "SNR, dB", pair, pair, pair));
      summary.path("relays").forEach(relay -> lines.add(row(relay)));
    }
    return lines;
  }

  private static void addTwoWay(JsonNode summary, List<String> lines) {
    lines.add(
        format(
            "Two-way    %.1f kb/s back, %d frames sent again, round trip %s ms",
            summary.path("return_goodput_bps").asDouble() / 1e3,
            summary.path("retransmissions").asLong(),
            number(summary.path("round_trip_ms"), "%.0f")));
    lines.add(
        format(
            "Rate       %d in phase I, in frames of %d bytes, at the end",
            summary.path("rate").asInt(), summary.path("frame_bytes").asInt()));
    long forged = summary.path("frames_forged").asLong();
    long replayed = summary.path("frames_replayed").asLong();
    if (forged + replayed > 0) {
      lines.add(format("Dropped    %d frames with a wrong key, %d replayed", forged, replayed));
    }
  }

  private static void addTraffic(JsonNode summary, List<String> lines) {
    JsonNode file = summary.path("file");
    if (file.path("complete").asBoolean()) {
      lines.add(
          format(
              "File       %s: %d bytes, SHA-256 verified",
              file.path("saved_as").asText(), file.path("bytes").asLong()));
    } else if (file.isObject() && summary.has("two_way")) {
      lines.add(format("File       not saved: it has %d bytes", file.path("bytes").asLong()));
    } else if (file.isObject()) {
      lines.add(
          format(
              "File       not saved: %d of the %d frames that it needs arrived",
              file.path("frames_stored").asLong(), file.path("frames_needed").asLong()));
    } else if (summary.has("ber")) {
      lines.add(
          format(
              "Bit errors %d in the %d bits of the frames found (%.2e)",
              summary.path("bit_errors").asLong(),
              summary.path("bits_compared").asLong(),
              summary.path("ber").asDouble()));
    } else if (summary.has("datagrams_accepted")) {
      lines.add(
          format(
              "Datagrams  %d accepted, %d delivered; %d dropped because the link was full",
              summary.path("datagrams_accepted").asLong(),
              summary.path("datagrams_delivered").asLong(),
              summary.path("datagrams_dropped").asLong()));
    }
  }

  private static void addRegrouping(JsonNode relays, List<String> lines) {
    List<String> moved = new ArrayList<>();
    for (JsonNode relay : relays) {
      int id = relay.path("id").asInt();
      int place = relay.path("role").asInt(id - 1) + 1;
      if (place != id) {
        moved.add("relay" + id + " in place of relay" + place);
      }
    }
    if (!moved.isEmpty()) {
      lines.add("Regrouped  " + String.join(", ", moved));
    }
  }

  private static String row(JsonNode relay) {
    return format(
        ROW,
        "relay" + relay.path("id").asInt(),
        relay.path("frames_forwarded").asLong(),
        relay.path("frames").asLong(),
        format("%.0f%%", 100 * relay.path("power_share").asDouble()),
        number(relay.path("snr_db"), "%.1f"),
        besideSet(relay, "phase1_cfo_hz", "%+.0f"),
        besideSet(relay, "cfo_hz", "%+.0f"),
        besideSet(relay, "delay_samples", "%.1f"));
  }

  private static String besideSet(JsonNode relay, String field, String pattern) {
    return number(relay.path(field), pattern) + " / " + number(relay.path("set_" + field), pattern);
  }

  private static String number(JsonNode value, String pattern) {
    return value.isNumber() ? format(pattern, value.asDouble()) : "-";
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
