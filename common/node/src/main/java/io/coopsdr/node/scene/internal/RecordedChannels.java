package io.coopsdr.node.scene.internal;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.internal.CarrierFit;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A file's channels frame by frame, with the frames that were never found put back in as silence. A
 * channel's power is its SNR where the file has that, and otherwise in the recording's scale.
 */
final class RecordedChannels {
  /** A response that starts later than this is put down to a late radio, and not to the air. */
  static final int MAX_DELAY_SAMPLES = 64;

  /** A longer jump in the frames' numbers is a restart. */
  private static final int MAX_GAP_FRAMES = 2000;

  private static final double MAX_SNR_DB = 80;

  private record Track(int sender, int antenna) {}

  private final Map<Track, Map<Integer, Paths>> tracks = new HashMap<>();
  private final Map<Integer, Double> energyBySender = new TreeMap<>();
  private final List<Integer> antennas;
  private final boolean hasSnr;
  private final boolean hasSequences;
  private final boolean byCarrier;
  private int frames;
  private int framesFound;

  RecordedChannels(Path file) {
    List<Response> responses = ChannelFile.read(file);
    hasSnr = responses.stream().allMatch(each -> Double.isFinite(each.snrDb()));
    hasSequences = responses.stream().anyMatch(each -> each.sequence() >= 0);
    byCarrier = responses.get(0).byCarrier();
    antennas = responses.stream().map(Response::antenna).distinct().sorted().toList();
    int earliest = responses.stream().mapToInt(RecordedChannels::firstDelay).min().orElseThrow();
    double periodSamples = periodSamples(responses);
    Response numbered = null;
    int numberedAt = -1;
    long frame = -1;
    for (Response response : responses) {
      if (response.frame() != frame) {
        frame = response.frame();
        // The marks that end a transfer share a number, and count once.
        boolean repeats = numbered != null && numbered.sequence() == response.sequence();
        if (!repeats) {
          framesFound++;
          frames++;
        }
        if (!repeats && response.sequence() >= 0) {
          long fromSample = numbered == null ? -Math.round(periodSamples) : numbered.startSample();
          int steps = steps(numbered == null ? -1 : numbered.sequence(), response);
          boolean timeAllows = response.startSample() - fromSample >= (steps - 0.5) * periodSamples;
          if (steps <= MAX_GAP_FRAMES && periodSamples > 0 && timeAllows) {
            frames = Math.max(frames, numberedAt + steps + 1);
          }
          numbered = response;
          numberedAt = frames - 1;
        }
      }
      add(response, earliest);
    }
    if (energyBySender.isEmpty()) {
      throw new BadInputException("cannot replay " + file + ": all of its gains are zero");
    }
  }

  /** How far a frame's number is past an earlier one; 802.11 counts in 12 bits. */
  private static int steps(int fromSequence, Response to) {
    return (to.sequence() - fromSequence) & (to.byCarrier() ? 0xfff : 0xffff);
  }

  /** The median time from one number to the next; 0 if no two frames tell. */
  private static double periodSamples(List<Response> responses) {
    List<Response> numbered = responses.stream().filter(each -> each.sequence() >= 0).toList();
    List<Double> periods = new ArrayList<>();
    for (int n = 1; n < numbered.size(); n++) {
      Response before = numbered.get(n - 1), after = numbered.get(n);
      int steps = steps(before.sequence(), after);
      if (steps > 0) {
        periods.add((double) (after.startSample() - before.startSample()) / steps);
      }
    }
    return periods.stream()
        .sorted()
        .skip(Math.max(0, periods.size() - 1) / 2)
        .findFirst()
        .orElse(0.0);
  }

  private static int firstDelay(Response response) {
    return response.byCarrier() ? CarrierFit.FIRST_DELAY : response.firstIndex();
  }

  private void add(Response response, int earliest) {
    IqBuffer gains = response.gains();
    IqBuffer taps = response.byCarrier() ? CarrierFit.taps(gains) : gains;
    double measured =
        response.byCarrier() ? CarrierFit.power(gains) : Samples.energy(gains, 0, gains.length());
    int[] live =
        IntStream.range(0, taps.length())
            .filter(n -> taps.i()[n] != 0 || taps.q()[n] != 0)
            .toArray();
    if (live.length == 0 || !(measured > 0)) {
      return;
    }
    double power = hasSnr ? Math.pow(10, Math.min(response.snrDb(), MAX_SNR_DB) / 10) : measured;
    int late = firstDelay(response) - earliest;
    int delay = late > MAX_DELAY_SAMPLES ? 0 : late;
    Paths paths =
        new Paths(
            IntStream.of(live).mapToDouble(n -> delay + n).toArray(),
            IntStream.of(live).mapToDouble(n -> taps.i()[n]).toArray(),
            IntStream.of(live).mapToDouble(n -> taps.q()[n]).toArray());
    Track track = new Track(response.sender(), antennas.indexOf(response.antenna()));
    if (tracks
            .computeIfAbsent(track, first -> new HashMap<>())
            .putIfAbsent(frames - 1, paths.scaled(Math.sqrt(power / measured)))
        == null) {
      energyBySender.merge(response.sender(), power, Double::sum);
    }
  }

  int frames() {
    return frames;
  }

  int antennas() {
    return antennas.size();
  }

  boolean hasSnr() {
    return hasSnr;
  }

  /** The relays' ids in rising order, or 0 for the source. */
  List<Integer> senders() {
    return List.copyOf(energyBySender.keySet());
  }

  /** A sender's mean power at one antenna, with the silent frames counted in. */
  double meanPower(int sender) {
    return energyBySender.getOrDefault(sender, 0.0) / frames / antennas();
  }

  /** Empty where the sender was not heard. */
  Optional<Paths> at(int sender, int antenna, int frame) {
    return Optional.ofNullable(
        tracks.getOrDefault(new Track(sender, antenna), Map.of()).get(frame));
  }

  /** What the file cannot give back of the air that it was taken from, a clause for each. */
  List<String> lacks() {
    List<String> lacks = new ArrayList<>();
    if (!hasSequences) {
      lacks.add(
          "the frames that were never found, which are left out since the file has no frame numbers, so the deepest fades are missing");
    } else {
      lacks.add(
          "the channels of frames that were never found (%d, by the gaps in the numbers), which play as silence"
              .formatted(frames - framesFound));
    }
    String unheard =
        senders().stream()
            .filter(sender -> framesHeard(sender) < framesFound)
            .map(sender -> "relay%d in %d".formatted(sender, framesFound - framesHeard(sender)))
            .collect(Collectors.joining(", "));
    if (!byCarrier && !unheard.isEmpty()) {
      lacks.add(
          "relays that were silent or too weak to measure ("
              + unheard
              + " of the frames), which play as silence");
    }
    if (byCarrier) {
      lacks.add("the band beyond subcarrier 26, and echoes past the guard");
    }
    if (!hasSnr) {
      lacks.add("the noise level, so channel.snr sets the mean");
    }
    lacks.add(
        "motion within a frame, carrier offsets, interference and skews over %d samples"
            .formatted(MAX_DELAY_SAMPLES));
    return lacks;
  }

  private int framesHeard(int sender) {
    return tracks.getOrDefault(new Track(sender, 0), Map.of()).size();
  }
}
