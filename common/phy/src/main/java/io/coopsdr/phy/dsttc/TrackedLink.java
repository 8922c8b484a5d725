package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.GainLoop.BLOCK_STEPS;
import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.GainMotion;
import java.util.Arrays;

/**
 * A link whose gain g moves within the segment. It keeps its matched filter's complex outputs z,
 * and gives the trellis Re(conj(g)·z) for whatever gain its loop holds at the time.
 */
final class TrackedLink {
  final GainLoop loop;

  /** z, a complex row for each step; zero after the last symbol. */
  final float[] outputs;

  /** What {@link GainLoop#measure} takes, summed up by the caller. */
  final float[] errors = LaneKernels.rows(2);

  final float[] energies = LaneKernels.rows(1);

  int role;

  private final LaneKernels kernels;
  private final int relays;

  TrackedLink(LaneKernels kernels, int relays, int symbols, int blocks) {
    this.kernels = kernels;
    this.relays = relays;
    loop = new GainLoop(symbols, blocks);
    outputs = LaneKernels.rows(2 * blocks * BLOCK_STEPS);
  }

  /** Starts on {@code lanes} segments of a link, with no outputs yet. */
  void start(Branch.Link link, int role, int firstSegment, int lanes) {
    this.role = role;
    Arrays.fill(outputs, 0);
    for (int lane = 0; lane < LANES; lane++) {
      loop.start(lane, lane < lanes ? link.motion(firstSegment + lane) : GainMotion.NONE);
    }
  }

  /** Adds this link's part to a block of the trellis's inputs. */
  void addTo(int block, float[] matched) {
    int first = block * BLOCK_STEPS, to = first * relays + role;
    kernels.correlate(
        loop.gains, 2 * block, 2, outputs, 2 * first, 2, matched, to, relays, BLOCK_STEPS);
  }
}
