package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.phy.scheme.Mode;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Shows messages and a line of progress: redrawn on a terminal, and every 2 s in a log. */
final class Progress implements Consumer<ObjectNode> {
  private static final long LOG_NANOS = 2_000_000_000L;
  private static final int BAR_WIDTH = 20;
  private static final String EMULATOR = "emulator";

  /** The demo itself tells of a program that ends early, so the emulator need not. */
  private static final String COMINGS_AND_GOINGS = "waiting for .*|.* has left";

  private final RunningLink link;
  private final PrintWriter out;
  private final boolean terminal = Boolean.getBoolean("coopsdr.terminal");
  private final Map<String, JsonNode> latest = new HashMap<>();
  private long nextLogNanos = System.nanoTime();
  private int drawn;

  Progress(RunningLink link, PrintWriter out) {
    this.link = link;
    this.out = out;
  }

  @Override
  public void accept(ObjectNode event) {
    String node = event.path("node").asText();
    switch (event.path("event").asText()) {
      case "started" -> announce(event);
      case "message" -> {
        if (!node.equals(EMULATOR) || !event.path("text").asText().matches(COMINGS_AND_GOINGS)) {
          print(node + ": " + event.path("text").asText());
        }
      }
      case "status" -> {
        latest.put(node, event);
        if (node.equals(NodeId.DESTINATION.name())
            && sourceStatus().path("seconds").asDouble() > 0) {
          showProgress(event);
        }
      }
      case "summary" -> erase();
      default -> {}
    }
  }

  private JsonNode sourceStatus() {
    return latest.getOrDefault(NodeId.SOURCE.name(), MissingNode.getInstance());
  }

  private void announce(ObjectNode started) {
    Config config = link.config();
    int relays = config.get(LinkKeys.RELAYS);
    int mode = LinkKeys.mode(config);
    String inMode =
        mode == Mode.FORMAT_1 ? "" : " in mode " + config.get(LinkKeys.SCHEME).mode(mode);
    String through =
        (RelayKeys.follow(config, RelayKeys.Strategy.SELECT) ? "the best of " : "")
            + relays
            + (relays == 1 ? " relay" : " relays");
    print(
        "%s at %s%s"
            .formatted(
                relays == 0
                    ? "A direct link"
                    : RelayKeys.follow(config, RelayKeys.Strategy.AMPLIFY)
                        ? "Amplify-and-forward through " + through
                        : "Scheme "
                            + config.get(LinkKeys.SCHEME).name()
                            + inMode
                            + " through "
                            + through,
                Quantity.HERTZ.format(config.get(LinkKeys.SAMPLE_RATE)).replace("Hz", "S/s"),
                config.get(EmulatorKeys.LOCKSTEP) ? ", in lockstep" : ", in real time"));
    JsonNode pids = started.path("pids");
    if (pids.path(NodeId.SOURCE.name()).asLong() != ProcessHandle.current().pid()) {
      print(
          pids.properties().stream()
              .map(pid -> pid.getKey() + " " + pid.getValue())
              .collect(Collectors.joining(", ", "Starting processes: ", "")));
    }
  }

  private void showProgress(JsonNode destination) {
    show(destination.has("two_way") ? twoWayLine(destination) : oneWayLine(destination));
  }

  private String twoWayLine(JsonNode destination) {
    JsonNode source = sourceStatus();
    long bytes = destination.path("bytes_delivered").asLong();
    return bar(bytes, source.path("bytes_planned").asLong())
        + "%d kB there, %d kB back; %s"
            .formatted(
                bytes / 1000,
                source.path("bytes_delivered").asLong() / 1000,
                source.path("connected").asBoolean()
                    ? "rate %s, mode %s, round trip %d ms"
                        .formatted(
                            source.path("rate"),
                            source.path("mode"),
                            source.path("round_trip_ms").asInt())
                    : "calling the destination");
  }

  private static String bar(long done, long planned) {
    int filled = planned == 0 ? 0 : (int) (BAR_WIDTH * Math.min(done, planned) / planned);
    return planned == 0 ? "" : "[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] ";
  }

  private String oneWayLine(JsonNode destination) {
    long delivered = destination.path("frames_delivered").asLong();
    // The two reports are of different moments.
    long sent = Math.max(delivered, sourceStatus().path("frames_sent").asLong());
    long planned = sourceStatus().path("frames_planned").asLong();
    long late =
        latest.entrySet().stream()
            .filter(status -> !status.getKey().equals(EMULATOR))
            .mapToLong(status -> status.getValue().path("late_bursts").asLong())
            .sum();
    return "%s%d%s frames sent, %d delivered, %d bursts late"
        .formatted(bar(sent, planned), sent, planned == 0 ? "" : "/" + planned, delivered, late);
  }

  private void show(String line) {
    if (terminal) {
      out.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
      out.flush();
      drawn = line.length();
    } else if (System.nanoTime() - nextLogNanos >= 0) {
      nextLogNanos = System.nanoTime() + LOG_NANOS;
      print(line);
    }
  }

  private void erase() {
    if (drawn > 0) {
      out.print("\r" + " ".repeat(drawn) + "\r");
      out.flush();
      drawn = 0;
    }
  }

  private void print(String line) {
    erase();
    out.println(line);
    out.flush();
  }
}
