package io.coopsdr.emulator;

import static io.coopsdr.node.telemetry.JsonLines.rounded;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Set;

/** The emulator's events. They are for people and scripts; no node ever sees them. */
final class Reports {
  private Reports() {}

  /** Adds the scene as it is set. A carrier offset is against the true frequency. */
  static ObjectNode scene(ObjectNode event, Scene scene) {
    double carrierHz = scene.carrierCyclesPerSample() * scene.sampleRateHz();
    ArrayNode nodes = event.putArray("nodes");
    for (Scene.Node node : scene.nodes()) {
      nodes
          .addObject()
          .put("name", node.id().name())
          .put("ppm", node.ppm())
          .put("carrier_offset_hz", rounded(node.ppm() * 1e-6 * carrierHz, 1))
          .put("skew_samples", rounded(node.skewSamples(), 3))
          .put("jitter_samples", rounded(node.jitterSamples(), 3));
    }
    ArrayNode links = event.putArray("links");
    for (Scene.Channel channel : scene.channels()) {
      links
          .addObject()
          .put("from", channel.from().name())
          .put("to", channel.to().name())
          .put("snr_db", rounded(channel.snrDb(), 2))
          .put("delay_samples", channel.delaySamples());
    }
    return event;
  }

  /** Adds the scene, the clock and the counts so far. */
  static ObjectNode status(
      ObjectNode event, Scene scene, Air air, Set<Station> connected, double behindSeconds) {
    event.put("stream_seconds", rounded(air.now() / scene.sampleRateHz(), 3));
    event.put("behind_seconds", rounded(behindSeconds, 3));
    event.put("bursts", air.stations().stream().mapToLong(Station::bursts).sum());
    event.put("late_bursts", air.stations().stream().mapToLong(Station::lateBursts).sum());
    ArrayNode names = event.putArray("connected");
    air.stations().stream().filter(connected::contains).forEach(s -> names.add(s.id().name()));
    return scene(event, scene);
  }
}
