package io.coopsdr.node.internal.auth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import java.security.SecureRandom;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Seals the frames that an end sends, and opens those that it hears. Without {@code link.key} it
 * passes all of them unchanged. One thread uses it.
 *
 * <p>The replay guard needs neither a clock nor a file. Each run of an end counts its stamps up
 * from a random 64-bit number, and each frame echoes the last stamp that its sender heard. A run of
 * the other end is believed once it echoes a stamp that was issued here since the run before it was
 * believed, which no recording can do. From then on each of its later stamps is taken once.
 */
public final class Authenticator {
  /** While the other end is heard this often it has not restarted, so another run is a replay. */
  private static final double ALIVE_SECONDS = 0.25;

  private static final byte[] NOTHING = {};

  private final @Nullable Seal seal;
  private final boolean isSource;
  private long nextStamp;
  private long oldestProof;
  private long echo;
  private @Nullable ReplayWindow peer;
  private double freshSeconds = Double.NEGATIVE_INFINITY;
  private long forged;
  private long replayed;
  private long unproven;

  /** What may be done with a frame. */
  public enum Verdict {
    /** The other end has sent it, and it comes for the first time. */
    FRESH,
    /**
     * It has the right key, but may be a recording: it comes before the ends have heard each other.
     * It may be answered in the slot that it offers, so that they do. Nothing else in it counts.
     */
    UNPROVEN,
    /** It has a wrong key, a changed bit or a used stamp. */
    DROPPED
  }

  /** A verdict, and the frame without its seal; no bytes if it was dropped. */
  @SuppressWarnings("ArrayRecordComponent") // The frame is handed over, not shared.
  public record Opened(Verdict verdict, byte[] frame) {}

  Authenticator(@Nullable String key, boolean isSource, long firstStamp) {
    this.seal = key == null ? null : new Seal(key);
    this.isSource = isSource;
    nextStamp = firstStamp;
    oldestProof = firstStamp;
  }

  /** A new run of the source or the destination. */
  public static Authenticator of(Config config, NodeId end) {
    String key = config.find(LinkKeys.KEY).orElse(null);
    long firstStamp = key == null ? 0 : new SecureRandom().nextLong();
    return new Authenticator(key, end.equals(NodeId.SOURCE), firstStamp);
  }

  /** How many bytes {@link #seal} appends on this link. */
  public static int overheadBytes(Config config) {
    return config.find(LinkKeys.KEY).isPresent() ? Seal.BYTES : 0;
  }

  /** The frame with a seal after it. A frame that is sent again needs a new seal. */
  public byte[] seal(byte[] frame) {
    return seal == null ? frame : seal.append(frame, new Seal.Fields(isSource, nextStamp++, echo));
  }

  /**
   * Judges a frame whose CRC has passed, and counts it unless it is fresh.
   *
   * @param seconds when it was heard, on any clock that does not run backwards
   */
  public Opened open(byte[] sealed, double seconds) {
    if (seal == null) {
      return new Opened(Verdict.FRESH, sealed);
    }
    Verdict verdict = judge(seal.verify(sealed), seconds);
    return new Opened(
        verdict,
        verdict == Verdict.DROPPED ? NOTHING : Arrays.copyOf(sealed, sealed.length - Seal.BYTES));
  }

  private Verdict judge(Seal.@Nullable Fields fields, double seconds) {
    if (fields == null) {
      forged++;
      return Verdict.DROPPED;
    } else if (fields.fromSource() == isSource) {
      return replay();
    } else if (peer != null && peer.isSameRun(fields.stamp())) {
      if (!peer.admit(fields.stamp())) {
        return replay();
      }
    } else if (Long.compareUnsigned(fields.echo() - oldestProof, nextStamp - oldestProof) < 0) {
      peer = new ReplayWindow(fields.stamp());
      oldestProof = nextStamp;
    } else if (seconds - freshSeconds < ALIVE_SECONDS) {
      return replay();
    } else {
      echo = fields.stamp();
      unproven++;
      return Verdict.UNPROVEN;
    }
    echo = fields.stamp();
    freshSeconds = seconds;
    return Verdict.FRESH;
  }

  private Verdict replay() {
    replayed++;
    return Verdict.DROPPED;
  }

  /** Adds the counts of refused frames to a status event, on a link with a key. */
  public void report(ObjectNode status) {
    if (seal != null) {
      status.put("frames_forged", forged);
      status.put("frames_replayed", replayed).put("frames_unproven", unproven);
    }
  }
}
