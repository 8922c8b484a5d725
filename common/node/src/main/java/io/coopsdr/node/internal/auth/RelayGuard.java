package io.coopsdr.node.internal.auth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a relay from sending for a stranger, or twice for one frame. A relay cannot ask for proof,
 * so it passes on a recording of a run that it has not heard, once; the ends then drop that. A
 * relay without {@code link.key} admits everything.
 */
public final class RelayGuard {
  private static final int REMEMBERED_RUNS = 64;

  private final @Nullable Seal seal;

  /** The run that was heard last comes first. */
  private final Deque<ReplayWindow> runs = new ArrayDeque<>();

  private long forged;
  private long replayed;

  public RelayGuard(Config config) {
    seal = config.find(LinkKeys.KEY).map(Seal::new).orElse(null);
  }

  /** Whether to forward this frame, which goes on with its seal. */
  public boolean admits(byte[] sealed) {
    if (seal == null) {
      return true;
    }
    Seal.Fields fields = seal.verify(sealed);
    if (fields == null) {
      forged++;
      return false;
    } else if (!isNew(fields.stamp())) {
      replayed++;
      return false;
    }
    return true;
  }

  private boolean isNew(long stamp) {
    ReplayWindow run = runs.stream().filter(r -> r.isSameRun(stamp)).findFirst().orElse(null);
    if (run == null) {
      if (runs.size() == REMEMBERED_RUNS) {
        runs.removeLast();
      }
      runs.addFirst(new ReplayWindow(stamp));
      return true;
    }
    runs.remove(run);
    runs.addFirst(run);
    return run.admit(stamp);
  }

  /** Adds the counts of refused frames to a status event, on a link with a key. */
  public void report(ObjectNode status) {
    if (seal != null) {
      status.put("frames_forged", forged).put("frames_replayed", replayed);
    }
  }
}
