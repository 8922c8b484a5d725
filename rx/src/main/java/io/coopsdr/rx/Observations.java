package io.coopsdr.rx;

import static io.coopsdr.node.telemetry.JsonLines.rounded;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.internal.Copy;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the destination has measured of the relays: means over the run, and the latest frame. */
final class Observations {
  private static final int MAX_POINTS = 256;

  private final double sampleRateHz;
  private final Map<Integer, Sums> relays = new TreeMap<>();
  private long relayedFrames;
  private int latestMode = Copy.UNKNOWN;
  private @Nullable Copy latest;
  private boolean isNew;

  private static final class Sums {
    long frames;
    double powerShare;
    double snr;
    double cfo;
    long framesWithFirst;
    double delayAfterFirst;
  }

  Observations(double sampleRateHz) {
    this.sampleRateHz = sampleRateHz;
  }

  /** Takes a frame that is the latest, but counts in no mean. */
  void show(Copy copy) {
    latest = copy;
    isNew = true;
    latestMode = copy.mode() == Copy.UNKNOWN ? latestMode : copy.mode();
  }

  void add(Copy copy) {
    show(copy);
    if (!copy.crcOk() || copy.relays().isEmpty()) {
      return;
    }
    relayedFrames++;
    double total = copy.relays().stream().mapToDouble(Observations::snr).sum();
    RelayEstimate first = copy.relays().get(0);
    for (RelayEstimate relay : copy.relays()) {
      Sums sums = relays.computeIfAbsent(relay.id(), id -> new Sums());
      sums.frames++;
      sums.powerShare += snr(relay) / total;
      sums.snr += snr(relay);
      sums.cfo += relay.cfoCyclesPerSample();
      if (first.id() == 1) {
        sums.framesWithFirst++;
        sums.delayAfterFirst += relay.delaySamples() - first.delaySamples();
      }
    }
  }

  private static double snr(RelayEstimate relay) {
    return Math.pow(10, relay.snrDb() / 10);
  }

  /** Fills in what every frame event says of its reception. */
  void describe(Copy copy, ObjectNode event) {
    event
        .put("start", copy.startSample())
        .put("crc_ok", copy.crcOk())
        .put("length", copy.payload().length)
        .put("snr_db", rounded(copy.snrDb(), 2));
    putMode(copy.mode(), event);
    ArrayNode heard = event.putArray("relays");
    for (RelayEstimate relay : copy.relays()) {
      heard
          .addObject()
          .put("id", relay.id())
          .put("role", relay.role())
          .put("delay_samples", rounded(relay.delaySamples(), 2))
          .put("cfo_hz", rounded(relay.cfoCyclesPerSample() * sampleRateHz, 1))
          .put("snr_db", rounded(relay.snrDb(), 2));
    }
  }

  private static void putMode(int mode, ObjectNode event) {
    if (mode != Copy.UNKNOWN) {
      event.put("mode", mode);
    }
  }

  void report(ObjectNode status) {
    putMode(latestMode, status);
    ArrayNode means = status.putArray("relays");
    relays.forEach(
        (id, sums) ->
            means
                .addObject()
                .put("id", id)
                .put("frames", sums.frames)
                .put("power_share", rounded(sums.powerShare / relayedFrames, 3))
                .put("snr_db", rounded(10 * Math.log10(sums.snr / sums.frames), 1))
                .put("cfo_hz", rounded(sums.cfo / sums.frames * sampleRateHz, 1))
                .put("delay_samples", rounded(sums.delayAfterFirst / sums.framesWithFirst, 2)));
    // A status shows only a new frame; the summary shows the last one, whenever it came.
    if (latest != null && (isNew || status.path("event").asText().equals("summary"))) {
      reportLatest(latest, status.putObject("latest"));
      isNew = false;
    }
  }

  private void reportLatest(Copy copy, ObjectNode frame) {
    describe(copy, frame);
    for (int n = 0; n < copy.relays().size(); n++) {
      RelayEstimate relay = copy.relays().get(n);
      ObjectNode entry = (ObjectNode) frame.get("relays").get(n);
      entry.put("first_tap_samples", relay.firstTapDelaySamples());
      addPoints(relay.taps(), 5, entry.putArray("taps"));
    }
    addPoints(copy.constellation(), 2, frame.putArray("constellation"));
  }

  private static void addPoints(IqBuffer points, int places, ArrayNode out) {
    for (int n = 0; n < Math.min(points.length(), MAX_POINTS); n++) {
      out.add(rounded(points.i()[n], places)).add(rounded(points.q()[n], places));
    }
  }
}
