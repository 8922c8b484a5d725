package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * From samples to what the sequence detector needs, for one segment per lane. Each relay has its
 * own mixer and matched filter. Samples and taps are scaled by √(2/noise power), so metrics are
 * log-likelihoods and branches add with the right weights.
 */
final class MatchedFilters {
  private static final int TILE = 144;

  private final IqBuffer tile = new IqBuffer(LANES * TILE);
  private final LaneKernels kernels;
  private final int relays;
  private final int axes;
  private final int symbols;
  private final int sampleCount;
  private final float[] gains = new float[LANES];
  private final int[] starts = new int[LANES];
  private final float[] samples;
  private final float[] mixed;
  private final float[] quadrature = LaneKernels.rows(2 * LinkResponse.SAMPLES);
  private final List<LinkResponse> responses = new ArrayList<>();

  MatchedFilters(LaneKernels kernels, int relays, int axes, int symbols) {
    this.axes = axes;
    this.kernels = kernels;
    this.relays = relays;
    this.symbols = symbols;
    sampleCount = PulseShaper.SAMPLES_PER_SYMBOL * (symbols - 1) + LinkResponse.SAMPLES;
    samples = LaneKernels.rows(2 * sampleCount);
    mixed = LaneKernels.rows(2 * sampleCount);
  }

  /**
   * Adds a branch's outputs to {@code matched}, a row for each symbol and role, and its pairs.
   *
   * @param tracker if given, it gets the links and their complex outputs instead
   */
  void add(
      Branch branch,
      int firstSegment,
      int lanes,
      float[] matched,
      TurningCoupling coupling,
      @Nullable PhaseTracker tracker) {
    Arrays.fill(gains, 0);
    for (int lane = 0; lane < LANES; lane++) {
      int segment = firstSegment + Math.min(lane, lanes - 1);
      starts[lane] = branch.start(segment) - Branch.PRECURSOR;
      gains[lane] = lane < lanes ? (float) Math.sqrt(2.0 / branch.noisePower(segment)) : 0;
    }
    transpose(branch.samples());
    List<Branch.Link> links = branch.links();
    int count = links.size() * axes;
    for (int a = 0; a < count; a++) {
      if (a == responses.size()) {
        responses.add(new LinkResponse(axes));
      }
      LinkResponse response = responses.get(a);
      Branch.Link link = links.get(a / axes);
      response.load(kernels, link, a % axes, firstSegment, lanes, gains);
      response.tracked =
          tracker == null ? null : tracker.add(link, response.role, firstSegment, lanes);
      filter(response, matched);
    }
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        coupling.add(responses.get(a), responses.get(b));
      }
    }
  }

  /** Works in tiles that stay in the first-level cache while all their lanes are written. */
  private void transpose(IqBuffer stream) {
    for (int first = 0; first < sampleCount; first += TILE) {
      int count = Math.min(TILE, sampleCount - first), to = 2 * first * LANES;
      for (int lane = 0; lane < LANES; lane++) {
        Samples.scale(stream, starts[lane] + first, gains[lane], 0, tile, lane * TILE, count);
      }
      Transpose.copy(tile.i(), 0, TILE, samples, to, 2 * LANES, LANES, count);
      Transpose.copy(tile.q(), 0, TILE, samples, to + LANES, 2 * LANES, LANES, count);
    }
  }

  /** z[k] = Σ_t conj(q[t])·y[n]·exp(−jωn), with n = 2k + t − PRECURSOR; or its real part. */
  private void filter(LinkResponse link, float[] matched) {
    double step = -link.radiansPerSample;
    kernels.rotate(samples, 0, sampleCount, -step * Branch.PRECURSOR, step, mixed);
    if (link.tracked == null) {
      correlate(link, link.rows, LinkResponse.row(link.start), matched, link.role, relays);
      return;
    }
    correlate(link, link.rows, LinkResponse.row(link.start), link.tracked.outputs, 0, 2);
    int first = LinkResponse.row(link.start) / 2;
    kernels.rotate(link.rows, first, link.end - link.start, Math.PI / 2, 0, quadrature);
    correlate(link, quadrature, 0, link.tracked.outputs, 1, 2);
  }

  private void correlate(
      LinkResponse link, float[] taps, int tapRow, float[] out, int outRow, int outStride) {
    int terms = 2 * (link.end - link.start), stride = 2 * PulseShaper.SAMPLES_PER_SYMBOL;
    kernels.correlate(
        taps, tapRow, terms, mixed, 2 * link.start, stride, out, outRow, outStride, symbols);
  }
}
