package io.coopsdr.lab;

import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** A unit of work whose counts depend on these four values alone, wherever it runs. */
public record Chunk(Link link, double snrDb, long seed, int frames) implements Serializable {
  /** Models kept by one thread: more than a figure has curves. */
  private static final int MODELS_KEPT = 24;

  private static final ThreadLocal<Map<Link, LinkModel>> MODELS =
      ThreadLocal.withInitial(HashMap::new);

  /** Simulates the frames on the calling thread. */
  public Tally run() {
    Map<Link, LinkModel> models = MODELS.get();
    if (models.size() >= MODELS_KEPT && !models.containsKey(link)) {
      models.clear();
    }
    ErrorCounts counts = new ErrorCounts();
    models.computeIfAbsent(link, Link::newModel).run(snrDb, seed, frames, counts);
    if (counts.frames() != frames) {
      throw new IllegalStateException(
          "the model of "
              + link.scheme()
              + " counted "
              + counts.frames()
              + " of "
              + frames
              + " frames");
    }
    return Tally.of(counts);
  }
}
