package io.coopsdr.phy.air.internal.acquire;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.frame.FrameCodec;
import io.coopsdr.phy.air.internal.frame.Header;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A frame whose header is known and that has not been reported yet. */
public final class OpenFrame {
  /** Room after a burst for its taps, its drift and a detector's margin. */
  private static final int TAIL_SAMPLES = 320;

  /** The ends of the preamble border on data that may not have been subtracted. */
  private static final int EDGE_SAMPLES = 64;

  private static final double MAX_SNR = 1e6;

  private final Header header;
  private final FrameCodec codec;
  private final BurstLayout layout;
  private final List<Burst> bursts = new ArrayList<>();
  private final byte[] payload;
  private int burstsHandled;
  private int tries;
  private boolean crcOk;
  private boolean worthTrying;

  /** Whether the stream under the frame has been searched again for a relay that it hid. */
  boolean searchedAgain;

  OpenFrame(Header header, FrameCodec codec) {
    this.header = header;
    this.codec = codec;
    layout = codec.layout(header.payloadBytes());
    payload = new byte[header.payloadBytes()];
  }

  public Header header() {
    return header;
  }

  public FrameCodec codec() {
    return codec;
  }

  public BurstLayout layout() {
    return layout;
  }

  public List<Burst> bursts() {
    return bursts;
  }

  /** The decoder's last guess. */
  public byte[] payload() {
    return payload;
  }

  public boolean crcOk() {
    return crcOk;
  }

  /** The bursts that were found after the frame was decoded. */
  public List<Burst> lateBursts() {
    return List.copyOf(bursts.subList(burstsHandled, bursts.size()));
  }

  /** Whether something has changed since the last attempt: a new copy, or less interference. */
  boolean isWorthTrying() {
    return worthTrying;
  }

  /** Makes the frame due once more. */
  public void tryAgain() {
    worthTrying = true;
  }

  /** Whether it is due for the first time. */
  public boolean isFirstTry() {
    return tries == 1;
  }

  void handOver() {
    tries++;
    worthTrying = false;
    bursts.forEach(Burst::settle);
  }

  /** Notes that the payload is right, and so frees the frames that this one overlaps. */
  void delivered(List<OpenFrame> open) {
    crcOk = true;
    burstsHandled = bursts.size();
    for (OpenFrame other : open) {
      other.worthTrying |= !other.crcOk && other.overlaps(this);
    }
  }

  void add(Burst burst) {
    bursts.add(burst);
    worthTrying = true;
  }

  boolean hasLinkOf(Burst burst) {
    return bursts.stream().anyMatch(burst::excludes);
  }

  public int relaysHeard() {
    int ids = 0;
    for (int n = 0; n < bursts.size(); n++) {
      ids |= 1 << bursts.get(n).relayId();
    }
    return Integer.bitCount(ids);
  }

  /** On how many antennas it has a burst. */
  public int antennasHeard() {
    int antennas = 0;
    for (int n = 0; n < bursts.size(); n++) {
      antennas |= 1 << bursts.get(n).antenna();
    }
    return Integer.bitCount(antennas);
  }

  /** The power per sample that the preambles leave on an antenna that has some. */
  public double noisePower(int antenna) {
    double power = 0, quietest = Double.POSITIVE_INFINITY;
    for (Burst burst : bursts) {
      if (burst.antenna() == antenna) {
        power += burst.power();
        long from = burst.start() + EDGE_SAMPLES;
        quietest =
            Math.min(
                quietest,
                burst.residual().power(from, BurstLayout.PREAMBLE_SAMPLES - 2 * EDGE_SAMPLES));
      }
    }
    return Math.max(quietest, power / MAX_SNR);
  }

  /** The power of one of the bursts over its antenna's noise. */
  public double snr(Burst burst) {
    return burst.power() / noisePower(burst.antenna());
  }

  /** The relay's clearest burst, or the clearest of all if it has none. */
  Burst guideTo(int relayId) {
    return Collections.max(
        bursts,
        Comparator.comparing((Burst burst) -> burst.relayId() == relayId)
            .thenComparingDouble(antennasHeard() > 1 ? this::snr : Burst::power));
  }

  public long start() {
    long start = Long.MAX_VALUE;
    for (int n = 0; n < bursts.size(); n++) {
      start = Math.min(start, bursts.get(n).start());
    }
    return start;
  }

  public long end() {
    long end = Long.MIN_VALUE;
    for (int n = 0; n < bursts.size(); n++) {
      end = Math.max(end, bursts.get(n).start() + layout.samples());
    }
    return end;
  }

  /**
   * Whether the search has passed all of the frame's bursts, so that any that overlap are known.
   */
  boolean isWhole(long searchedTo) {
    return searchedTo >= end() + TAIL_SAMPLES;
  }

  /** Whether any burst of another frame shares more than the edge of a block with one of these. */
  public boolean overlaps(OpenFrame other) {
    for (Burst mine : bursts) {
      for (Burst theirs : other.bursts()) {
        long from = Math.max(mine.start(), theirs.start());
        long to =
            Math.min(mine.start() + layout.samples(), theirs.start() + other.layout().samples());
        if (to - from > BurstLayout.PILOT_SAMPLES && !other.equals(this)) {
          return true;
        }
      }
    }
    return false;
  }
}
