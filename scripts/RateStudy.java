package scripts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.telemetry.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToIntFunction;

/**
 * Sends a file over the whole two-way link in lockstep, with rate control and with fixed settings,
 * and over the one-way link. The best fixed setting is found by climbing from the median of those
 * that rate control used. It prints a JSON line for each point, which plot-rate-study.py draws.
 *
 * <p>Arguments: the scheme, the seconds of air time to aim at, the Doppler shifts in Hz (0 is block
 * fading) and the SNRs in dB, as in {@code sf 6 0,0.5 5,10,15}.
 */
final class RateStudy {
  /** Rate 9 is left out, since 12 needs no more SNR. */
  private static final List<Integer> RATES = List.of(6, 12, 18, 24, 36, 48, 54);

  private static final int LONGEST_BYTES = 4059;
  private static final int SHORTER_BYTES = 1500;

  /** Shorter frames are tried up to this rate. Above it, their preambles cost a sixth or more. */
  private static final int SLOW_RATE = 18;

  private static final int ONE_WAY_BYTES = 50_000;

  private final Config scene;
  private final Path folder;
  private final int modes;
  private final Map<Fixed, Double> tried = new HashMap<>();

  private record Fixed(int rateIndex, int mode, int frameBytes) {}

  /** Ends a run that has already lost. */
  private static final class Beaten extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private RateStudy(Config scene, Path folder) {
    this.scene = scene;
    this.folder = folder;
    modes = scene.get(LinkKeys.SCHEME).modes().size();
  }

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("rate-study");
    try {
      for (String snrDb : args[3].split(",", -1)) {
        for (String dopplerHz : args[2].split(",", -1)) {
          Config scene =
              Config.defaults()
                  .set("link.scheme=" + args[0], "channel.doppler=" + dopplerHz)
                  .set("channel.snr=" + snrDb, "emulator.lockstep=true", "destination.force=true")
                  .set("source.send=" + folder.resolve("in"))
                  .set("destination.output=" + folder.resolve("out"));
          ObjectNode point = JsonLines.event("point").put("scheme", args[0]);
          point.put("doppler_hz", Double.parseDouble(dopplerHz));
          point.put("snr_db", Double.parseDouble(snrDb));
          new RateStudy(scene, folder).measure(Double.parseDouble(args[1]), point);
          System.out.println(point);
        }
      }
    } finally {
      Files.deleteIfExists(folder.resolve("in"));
      Files.deleteIfExists(folder.resolve("out"));
      Files.delete(folder);
    }
  }

  private void measure(double seconds, ObjectNode point) throws IOException {
    double roughBps = 58e3 * (point.path("snr_db").asDouble() - 2);
    write((int) Math.max(20_000, roughBps * seconds / 8));
    List<Fixed> used = new ArrayList<>();
    JsonNode adaptive = run(scene.set("link.two_way=true"), Double.MAX_VALUE, used);
    point.put("adaptive_bps", adaptive.path("goodput_bps").asLong());
    point.put("adaptive_fer", adaptive.path("fer").asDouble());
    Fixed best =
        new Fixed(median(used, Fixed::rateIndex), median(used, Fixed::mode), LONGEST_BYTES);
    double limitSeconds = 0.6 + 1.2 * adaptive.path("air_seconds").asDouble();
    for (Fixed from = null; !best.equals(from); ) {
      from = best;
      for (int[] step : new int[][] {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
        Fixed next = new Fixed(best.rateIndex() + step[0], best.mode() + step[1], LONGEST_BYTES);
        best = goodput(next, limitSeconds) > goodput(best, limitSeconds) ? next : best;
      }
    }
    Fixed shorter = new Fixed(best.rateIndex(), best.mode(), SHORTER_BYTES);
    if (RATES.get(best.rateIndex()) <= SLOW_RATE) {
      best = goodput(shorter, limitSeconds) > goodput(best, limitSeconds) ? shorter : best;
    }
    point.put("fixed_bps", Math.round(goodput(best, limitSeconds)));
    point.put("rate", RATES.get(best.rateIndex())).put("mode", best.mode());
    point.put("frame_bytes", best.frameBytes()).put("settings_tried", tried.size());
    write(ONE_WAY_BYTES);
    point.put("one_way_bps", run(scene, Double.MAX_VALUE, used).path("goodput_bps").asLong());
  }

  private static int median(List<Fixed> used, ToIntFunction<Fixed> part) {
    return used.stream().mapToInt(part).sorted().toArray()[used.size() / 2];
  }

  private void write(int bytes) throws IOException {
    byte[] data = new byte[bytes];
    new Random(1).nextBytes(data);
    Files.write(folder.resolve("in"), data);
  }

  private double goodput(Fixed fixed, double limitSeconds) {
    if (fixed.rateIndex() < 0
        || fixed.rateIndex() >= RATES.size()
        || fixed.mode() < 1
        || fixed.mode() > modes) {
      return 0;
    }
    Config config =
        scene
            .set("link.two_way=true", "link.rate=" + RATES.get(fixed.rateIndex()))
            .set("link.mode=" + fixed.mode(), "link.frame_bytes=" + fixed.frameBytes());
    return tried.computeIfAbsent(
        fixed, f -> run(config, limitSeconds, new ArrayList<>()).path("goodput_bps").asDouble());
  }

  /** The run's summary, which is empty if the file did not arrive in time. */
  private static JsonNode run(Config config, double limitSeconds, List<Fixed> used) {
    try {
      return Demo.runOnThreads(config, link -> link.listen(e -> watch(e, limitSeconds, used)));
    } catch (IOException | Beaten failed) {
      return JsonLines.event("summary");
    }
  }

  private static void watch(JsonNode event, double limitSeconds, List<Fixed> used) {
    if (event.has("rate") && event.path("node").asText().equals("source")) {
      int rateIndex = Math.max(0, RATES.indexOf(event.path("rate").asInt()));
      used.add(new Fixed(rateIndex, event.path("mode").asInt(), LONGEST_BYTES));
      if (event.path("seconds").asDouble() > limitSeconds) {
        throw new Beaten();
      }
    }
  }
}
