package io.coopsdr.phy.air;

import io.coopsdr.phy.air.Cluster.Tolerance;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decodes a frame from its bursts, working harder only while the CRC fails. The first round knows
 * the channel from the pilots. Later rounds subtract the bits last decided, wrong ones and all:
 * that takes most of each relay out of the others' way and makes the whole frame training.
 */
final class FrameDecoder {
  private static final int MAX_ROUNDS = 8;

  /** Rounds go on while they cut the disputed bits by this factor. */
  private static final double MIN_PROGRESS = 0.97;

  /** Without the outer code nothing is disputed, so progress cannot be seen. */
  private static final int UNCODED_ROUNDS = 4;

  private static final float SECOND_GUESS_WEIGHT = 0.3f;

  private final Timeline residual;
  private final AirCode code;
  private final Tolerance exact;
  private final Tolerance stretched;
  private final Tolerance oneCarrier;
  private final boolean outerCode;
  private final PayloadCoder coder;
  private final ChannelTracker tracker;
  private final SegmentNoise noise;
  private final Decisions decisions;
  private final DirectCopies directCopies;
  private final List<ClusterBranch> branches = new ArrayList<>();
  private final float[] airLlrs;
  private final float[] codedLlrs;

  FrameDecoder(Timeline residual, AirCode code, boolean outerCode, DirectCopies directCopies) {
    this.residual = residual;
    this.code = code;
    exact = Tolerance.exact(code);
    stretched = Tolerance.stretched(code);
    oneCarrier = Tolerance.oneCarrier(code);
    this.outerCode = outerCode;
    this.directCopies = directCopies;
    coder = new PayloadCoder(outerCode, code.segmentBits());
    tracker = new ChannelTracker(residual);
    noise = new SegmentNoise(residual);
    decisions = new Decisions(residual, code);
    airLlrs = new float[coder.maxAirBits()];
    codedLlrs = new float[coder.maxAirBits()];
  }

  /**
   * Writes the frame's payload and returns whether its CRC holds. The last decisions may still be
   * subtracted afterwards, until {@link #restore}.
   */
  boolean decode(OpenFrame frame) {
    if (round(frame, false, exact)) {
      return true;
    }
    int parts = partCount(frame, exact);
    return (partCount(frame, stretched) < parts && round(frame, true, stretched))
        || round(frame, true, exact)
        || iterate(frame, exact)
        || (partCount(frame, oneCarrier) > parts && iterate(frame, oneCarrier));
  }

  private boolean iterate(OpenFrame frame, Tolerance tolerance) {
    boolean apart = partCount(frame, tolerance) > 1;
    int disputed = Integer.MAX_VALUE;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      byte[] decided = coder.encodeLastDecoded(frame.header);
      int before = disputed;
      disputed = disputedBits(decided, frame.layout);
      if (outerCode ? disputed >= MIN_PROGRESS * before : round == UNCODED_ROUNDS) {
        break;
      }
      decisions.subtract(frame.bursts, frame.layout, decided);
      if (round(frame, true, tolerance) || (apart && outerCode && secondGuess(frame, decided))) {
        return true;
      }
    }
    return false;
  }

  private static int partCount(OpenFrame frame, Tolerance tolerance) {
    return Cluster.partition(frame.bursts, frame.layout, tolerance).size();
  }

  /**
   * A wrong bit that is cancelled from the other relay's branch can argue for itself there, and so
   * stay wrong for good. Such bits win narrowly; weakening all support for the last decisions
   * overturns them and leaves the right ones standing.
   */
  private boolean secondGuess(OpenFrame frame, byte[] decided) {
    for (int n = 0; n < frame.layout.segments() * code.segmentBits(); n++) {
      airLlrs[n] *= (airLlrs[n] > 0) == (decided[n] == 1) ? SECOND_GUESS_WEIGHT : 1;
    }
    coder.gather(frame.header, airLlrs, codedLlrs);
    return coder.decode(frame.header, codedLlrs, frame.payload);
  }

  /** Puts the last decisions back into the stream. */
  void restore() {
    decisions.restore();
  }

  /** Takes bursts of a decoded frame out of the stream. */
  void cancel(OpenFrame frame, List<Burst> bursts) {
    decisions.subtract(bursts, frame.layout, coder.encode(frame.header, frame.payload, 0));
    for (Burst burst : bursts) {
      tracker.update(burst, frame.layout, decisions.waveform(burst), true);
    }
    decisions.keep();
  }

  /** Takes a late copy of a decoded frame out of the stream, unless it holds something else. */
  boolean cancelIfCopy(OpenFrame frame, Burst burst) {
    BurstLayout layout = frame.layout;
    tracker.update(burst, layout, null, false);
    long from = burst.start() + layout.start(1);
    int length = layout.samples() - layout.start(1);
    double before = residual.power(from, length);
    decisions.subtract(List.of(burst), layout, coder.encode(frame.header, frame.payload, 0));
    // The wrong bits would add the burst's power instead of removing it.
    if (residual.power(from, length) > before + 0.3 * burst.power) {
      decisions.restore();
      return false;
    }
    tracker.update(burst, layout, decisions.waveform(burst), true);
    decisions.keep();
    return true;
  }

  private boolean round(OpenFrame frame, boolean correctTaps, Tolerance tolerance) {
    for (Burst burst : frame.bursts) {
      tracker.update(
          burst, frame.layout, decisions.isEmpty() ? null : decisions.waveform(burst), correctTaps);
    }
    code.demodulate(new Reception(frame.layout.segments(), branches(frame, tolerance)), airLlrs);
    coder.gather(frame.header, airLlrs, codedLlrs);
    return coder.decode(frame.header, codedLlrs, frame.payload)
        || (outerCode
            && directCopies.combine(frame, codedLlrs)
            && coder.decode(frame.header, codedLlrs, frame.payload));
  }

  private List<Branch> branches(OpenFrame frame, Tolerance tolerance) {
    List<Cluster> clusters = Cluster.partition(frame.bursts, frame.layout, tolerance);
    while (branches.size() < clusters.size()) {
      branches.add(new ClusterBranch());
    }
    for (int n = 0; n < clusters.size(); n++) {
      Cluster cluster = clusters.get(n);
      ClusterBranch branch = branches.get(n);
      branch.copy(cluster, residual);
      if (decisions.isEmpty()) {
        noise.beforeCancelling(cluster, clusters, branch.noisePowers);
      } else {
        noise.afterCancelling(cluster, branch.noisePowers);
        cluster.bursts().forEach(burst -> decisions.add(burst, 1, branch.stream));
      }
      TrueChannel truth = cluster.bursts().get(0).truth;
      if (truth != null && clusters.size() == 1) {
        Arrays.fill(branch.noisePowers, (float) truth.noisePower());
      }
      noise.addMotion(cluster, branch.noisePowers);
      branch.finish(cluster);
    }
    return List.copyOf(branches.subList(0, clusters.size()));
  }

  /** How many of the detector's hard decisions the outer code overruled. */
  private int disputedBits(byte[] decided, BurstLayout layout) {
    int count = 0;
    for (int n = 0; n < layout.segments() * code.segmentBits(); n++) {
      count += decided[n] ^ (~Float.floatToRawIntBits(airLlrs[n]) >>> 31);
    }
    return count;
  }
}
