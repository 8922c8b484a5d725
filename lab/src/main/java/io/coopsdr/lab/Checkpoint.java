package io.coopsdr.lab;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The counts that points have reached, and their form as JSON. A run that starts from a checkpoint
 * ends with the same counts as one that starts from nothing.
 */
public final class Checkpoint {
  /** The largest file, which holds some 30,000 points. */
  public static final int MAX_BYTES = 16 << 20;

  private static final String FORMAT = "coopsdr-checkpoint";
  private static final int VERSION = 1;

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT);

  /** Everything that fixes the sequence of a point's chunks. */
  record Key(String sim, double snrDb, long seed, int framesPerChunk) {}

  record Entry(Key point, StoppingRule rule, Tally counts) {}

  record Document(String format, int version, List<Entry> points) {}

  private final List<Entry> entries = new ArrayList<>();

  /** An empty checkpoint. */
  public Checkpoint() {}

  /** Reads what {@link #toJson} wrote. {@code name} is for messages. */
  public static Checkpoint fromJson(byte[] json, String name) {
    Checkpoint checkpoint = new Checkpoint();
    try {
      JsonNode root = JSON.readTree(json);
      if (!root.path("format").asText().equals(FORMAT)) {
        throw new BadInputException(name + " is not a checkpoint; name another file");
      } else if (root.path("version").asInt() != VERSION) {
        throw new BadInputException(
            name
                + " is a checkpoint of version "
                + root.path("version")
                + ", and this release reads version "
                + VERSION
                + "; resume with the release that wrote it, or delete it");
      }
      checkpoint.entries.addAll(JSON.treeToValue(root, Document.class).points());
      if (checkpoint.entries.stream().allMatch(Checkpoint::isPossible)) {
        return checkpoint;
      }
    } catch (IOException e) {
      throw new BadInputException(
          name + " is damaged or not a checkpoint; name another file, or delete it");
    }
    throw new BadInputException(name + " holds impossible counts; name another file, or delete it");
  }

  private static boolean isPossible(@Nullable Entry entry) {
    if (entry == null) {
      return false;
    }
    Tally counts = entry.counts();
    return entry.point().framesPerChunk() > 0
        && counts.frames() % entry.point().framesPerChunk() == 0
        && inOrder(counts.frameErrors(), counts.frames(), entry.rule().maxFrames())
        && inOrder(counts.frameErrors(), counts.bitErrors(), counts.bits())
        && inOrder(0, counts.symbolErrors(), counts.symbols());
  }

  private static boolean inOrder(long least, long middle, long most) {
    return 0 <= least && least <= middle && middle <= most;
  }

  /** The checkpoint as the text of a file. */
  public String toJson() throws IOException {
    return JSON.writerWithDefaultPrettyPrinter()
            .writeValueAsString(new Document(FORMAT, VERSION, entries))
        + "\n";
  }

  /** The frames counted in all points together. */
  public long frames() {
    return entries.stream().mapToLong(entry -> entry.counts().frames()).sum();
  }

  /** The furthest stored counts that a run under {@code rule} would itself pass through. */
  Tally find(Key key, StoppingRule rule) {
    return entries.stream()
        .filter(entry -> leadsTo(entry, key, rule))
        .map(Entry::counts)
        .max(Comparator.comparingLong(Tally::frames))
        .orElse(Tally.ZERO);
  }

  void put(Key key, StoppingRule rule, Tally counts) {
    entries.removeIf(entry -> leadsTo(entry, key, rule));
    entries.add(new Entry(key, rule, counts));
  }

  private static boolean leadsTo(Entry entry, Key key, StoppingRule rule) {
    return entry.point().equals(key) && rule.goesAsFarAs(entry.rule());
  }
}
