package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * From samples to what the sequence detector needs, for one segment per lane. Each relay has its
 * own mixer and matched filter. Samples and taps are scaled by √(2/noise power), so metrics are
 * log-likelihoods and branches add with the right weights.
 */
final class MatchedFilters {
  private final LaneKernels kernels;
  private final int relays;
  private final int symbols;
  private final int sampleCount;
  private final float[] gains = new float[LANES];
  private final int[] starts = new int[LANES];
  private final float[] samples;
  private final float[] mixed;
  private final List<LinkResponse> responses = new ArrayList<>();

  MatchedFilters(LaneKernels kernels, int relays, int symbols) {
    this.kernels = kernels;
    this.relays = relays;
    this.symbols = symbols;
    sampleCount = PulseShaper.SAMPLES_PER_SYMBOL * (symbols - 1) + LinkResponse.SAMPLES;
    samples = LaneKernels.rows(2 * sampleCount);
    mixed = LaneKernels.rows(2 * sampleCount);
  }

  /** Adds a branch's outputs to {@code matched}, a row for each symbol and role, and its pairs. */
  void add(Branch branch, int firstSegment, int lanes, float[] matched, TurningCoupling coupling) {
    Arrays.fill(gains, 0);
    for (int lane = 0; lane < LANES; lane++) {
      int segment = firstSegment + Math.min(lane, lanes - 1);
      starts[lane] = branch.start(segment) - Branch.PRECURSOR;
      gains[lane] = lane < lanes ? (float) Math.sqrt(2.0 / branch.noisePower(segment)) : 0;
    }
    transpose(branch.samples().i(), branch.samples().q());
    List<Branch.Link> links = branch.links();
    for (int a = 0; a < links.size(); a++) {
      if (a == responses.size()) {
        responses.add(new LinkResponse());
      }
      responses.get(a).load(kernels, links.get(a), firstSegment, lanes, gains);
      filter(responses.get(a), matched);
    }
    for (int a = 0; a < links.size(); a++) {
      for (int b = 0; b < links.size(); b++) {
        coupling.add(responses.get(a), responses.get(b));
      }
    }
  }

  /** Works in tiles that stay in the first-level cache while all their lanes are written. */
  private void transpose(float[] re, float[] im) {
    for (int first = 0; first < sampleCount; first += 128) {
      int end = Math.min(sampleCount, first + 128);
      for (int lane = 0; lane < LANES; lane++) {
        int start = starts[lane];
        float gain = gains[lane];
        for (int n = first; n < end; n++) {
          samples[2 * n * LANES + lane] = gain * re[start + n];
          samples[(2 * n + 1) * LANES + lane] = gain * im[start + n];
        }
      }
    }
  }

  /** z[k] = Re Σ_t conj(q[t])·y[n]·exp(−jωn), with n = 2k + t − PRECURSOR. */
  private void filter(LinkResponse link, float[] matched) {
    double step = -link.radiansPerSample;
    kernels.rotate(samples, 0, sampleCount, -step * Branch.PRECURSOR, step, mixed);
    kernels.correlate(
        link.rows,
        LinkResponse.row(link.start),
        2 * (link.end - link.start),
        mixed,
        2 * link.start,
        2 * PulseShaper.SAMPLES_PER_SYMBOL,
        matched,
        link.role,
        relays,
        symbols);
  }
}
