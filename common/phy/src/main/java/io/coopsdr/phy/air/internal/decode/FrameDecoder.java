package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.decode.Cluster.Tolerance;
import io.coopsdr.phy.air.internal.frame.PayloadCoder;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.air.internal.track.Channels;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Detects and decodes a frame on its bursts' channels, and cancels what it has decided. */
public final class FrameDecoder {
  private static final float SECOND_GUESS_WEIGHT = 0.3f;

  private final Channels channels;
  private final Decisions decisions = new Decisions();
  private final DetectorTurns turns = new DetectorTurns();
  private final DirectCopies directCopies = new DirectCopies();
  private final List<ClusterBranch> branches = new ArrayList<>();
  private float[] airLlrs = new float[0];
  private float[] codedLlrs = new float[0];

  /** The segments' bits for the last guess that was disputed. */
  private byte[] guess = new byte[0];

  private @Nullable OpenFrame freeOfImages;

  public FrameDecoder(Channels channels) {
    this.channels = channels;
  }

  /** Keeps soft bits of phase I, to join those of the same frame if they fail alone. */
  public void addDirectCopy(long endSample, float[] directLlrs) {
    directCopies.add(endSample, directLlrs);
  }

  /** Takes another decoder's soft bits of phase I in place of its own. */
  public void shareDirectCopies(FrameDecoder other) {
    directCopies.share(other.directCopies);
  }

  /** Writes the frame's payload and returns whether its CRC holds. */
  public boolean decode(OpenFrame frame, List<BurstChannel> links, Retries attempt) {
    PayloadCoder coder = frame.codec().coder();
    if (airLlrs.length < coder.maxAirBits()) {
      airLlrs = new float[coder.maxAirBits()];
      codedLlrs = new float[coder.maxAirBits()];
    }
    Reception reception =
        new Reception(frame.layout().segments(), branches(links, attempt.tolerance()));
    AirCode code = frame.codec().code();
    if (!attempt.isFirst() || !frame.codec().format().isRobust()) {
      code.demodulate(reception, airLlrs);
    } else if (code.demodulateRoughly(reception, airLlrs)) {
      coder.gather(frame.header(), airLlrs, codedLlrs);
      if (decide(frame)) {
        return true;
      }
      code.demodulate(reception, airLlrs);
    }
    coder.gather(frame.header(), airLlrs, codedLlrs);
    return decide(frame)
        || turns.decode(frame, reception, airLlrs, codedLlrs)
        || (directCopies.combine(frame, codedLlrs) && decide(frame))
        || (attempt.cancelsBetweenBranches() && coder.outerCode().corrects() && secondGuess(frame));
  }

  /** Puts the last decisions back into the stream. */
  public void restore() {
    decisions.restore();
  }

  /** Takes bursts of a decoded frame out of the stream, until {@link #restore} or {@link #keep}. */
  public void cancel(OpenFrame frame, List<BurstChannel> links) {
    byte[] airBits = frame.codec().coder().encode(frame.header(), frame.payload(), 0);
    decisions.subtract(frame.codec().code(), links, airBits);
  }

  /** Cancels a late copy of a decoded frame, unless it holds something else. */
  public boolean cancelIfCopy(OpenFrame frame, BurstChannel link) {
    Burst burst = link.burst();
    long from = burst.start() + frame.layout().start(1);
    int length = frame.layout().samples() - frame.layout().start(1);
    double before = burst.residual().power(from, length);
    cancel(frame, List.of(link));
    // The wrong bits would add the burst's power instead of removing it.
    if (burst.residual().power(from, length) > before + 0.3 * burst.power()) {
      decisions.restore();
      return false;
    }
    return true;
  }

  /** Leaves what was cancelled out of the stream for good. */
  public void keep() {
    decisions.keep();
  }

  /** How many of the detector's hard decisions the outer code's last guess overruled. */
  int disputedBits(OpenFrame frame) {
    guess = frame.codec().coder().encodeLastDecoded(frame.header());
    int count = 0;
    for (int n = 0, end = airBits(frame); n < end; n++) {
      count += guess[n] ^ (~Float.floatToRawIntBits(airLlrs[n]) >>> 31);
    }
    return count;
  }

  /** Subtracts the guess that {@link #disputedBits} judged. */
  void subtractGuess(OpenFrame frame, List<BurstChannel> links) {
    decisions.subtract(frame.codec().code(), links, guess);
    // Only QAM needs more than a mixer's image leaves, and one look tells whether there is any.
    Mode mode = frame.codec().format().mode();
    if (mode != null && mode.modulation().bitsPerAxis() > 1 && !frame.equals(freeOfImages)) {
      freeOfImages = decisions.subtractImages() ? null : frame;
    }
  }

  private boolean decide(OpenFrame frame) {
    return frame.codec().coder().decode(frame.header(), codedLlrs, frame.payload());
  }

  /**
   * A wrong bit that is cancelled from the other relay's branch can argue for itself there, and so
   * stay wrong for good. Such bits win narrowly; weakening all support for the last decisions
   * overturns them and leaves the right ones standing.
   */
  private boolean secondGuess(OpenFrame frame) {
    for (int n = 0, end = airBits(frame); n < end; n++) {
      airLlrs[n] *= (airLlrs[n] > 0) == (guess[n] == 1) ? SECOND_GUESS_WEIGHT : 1;
    }
    frame.codec().coder().gather(frame.header(), airLlrs, codedLlrs);
    return decide(frame);
  }

  private List<Branch> branches(List<BurstChannel> links, Tolerance tolerance) {
    List<Cluster> clusters = Cluster.partition(links, tolerance);
    while (branches.size() < clusters.size()) {
      branches.add(new ClusterBranch());
    }
    for (int n = 0; n < clusters.size(); n++) {
      Cluster cluster = clusters.get(n);
      ClusterBranch branch = branches.get(n);
      branch.copy(cluster, !decisions.isEmpty());
      branch.noise.measure(cluster, clusters, !decisions.isEmpty(), channels);
      branch.finish(cluster);
    }
    return List.copyOf(branches.subList(0, clusters.size()));
  }

  private static int airBits(OpenFrame frame) {
    return frame.layout().segments() * frame.codec().code().segmentBits();
  }
}
