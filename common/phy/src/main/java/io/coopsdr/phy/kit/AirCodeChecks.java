package io.coopsdr.phy.kit;

import static io.coopsdr.phy.kit.Check.require;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Reception;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The contract of {@link AirCode}, on channels that the detector is told exactly. */
record AirCodeChecks(String label, int relays, Supplier<AirCode> codes) {
  private static final int SEGMENTS = 2;
  private static final double QUIET = 1e-4;

  /** An outer code of any rate mends this share of wrong bits. */
  private static final double FEW_WRONG = 0.01;

  List<Check> all() {
    return List.of(
        check("the sizes are within the modem's limits", AirCodeChecks::sizes),
        check("each role fills its segments, in the band, at unit power", this::waveform),
        check("all roles decode together, across the window and the offsets", this::together),
        check("soft bits are log-likelihood ratios", this::calibrated),
        check("a second branch adds to the first", this::branchesAdd),
        check("any branch gives finite soft bits, and is left as it was", this::anyBranch));
  }

  private Check check(String name, Consumer<AirCode> body) {
    return new Check(label + ": " + name, () -> body.accept(codes.get()));
  }

  private static void sizes(AirCode code) {
    int bits = code.segmentBits(), samples = code.segmentSamples(), steps = code.segmentSteps();
    require(bits > 0 && bits % 16 == 0, "segmentBits() is %d, not a multiple of 16", bits);
    require(samples >= 600 && samples <= 1400, "segmentSamples() is %d, not 600 to 1400", samples);
    require(
        code.windowSamples() >= 0 && code.windowSamples() <= Branch.MAX_SPAN_SAMPLES,
        "windowSamples() is %d, not 0 to %d",
        code.windowSamples(),
        Branch.MAX_SPAN_SAMPLES);
    require(code.maxCfoSpreadCyclesPerSample() >= 0, "the offsets' spread is negative");
    require(steps > 0, "segmentSteps() is %d", steps);
    for (int kept = steps / 2 + 1; kept <= steps; kept++) {
      AirCode shorter = code.shortened(kept);
      require(
          shorter.segmentBits() * steps == bits * kept
              && shorter.segmentSamples() * steps == samples * kept,
          "shortened(%d) is not %d of %d equal steps",
          kept,
          kept,
          steps);
    }
  }

  private void waveform(AirCode code) {
    int length = code.segmentSamples(), gap = 7, stride = length + gap;
    for (int role = 0; role < relays; role++) {
      IqBuffer out = new IqBuffer(gap + SEGMENTS * stride);
      Arrays.fill(out.i(), Float.NaN);
      Arrays.fill(out.q(), Float.NaN);
      code.modulate(role, bits(code), SEGMENTS, out, gap, stride);
      for (int n = 0; n < out.length(); n++) {
        boolean inside = n % stride >= gap;
        require(
            Float.isFinite(out.i()[n]) == inside && Float.isFinite(out.q()[n]) == inside,
            "role %d %s sample %d",
            role,
            inside ? "gave no finite value to" : "wrote outside its segments, at",
            n);
      }
      // Zero pads, which are not charged, may take a third of the samples.
      double energy = Samples.energy(out, gap, length) + Samples.energy(out, gap + stride, length);
      double power = energy / (SEGMENTS * length);
      require(power > 0.6 && power < 1.15, "role %d has a mean power of %.3g, not 1", role, power);
      double outside = shareOutsideBand(out, gap, length);
      require(outside < 0.03, "role %d has %.0f%% of its power out of band", role, 100 * outside);
    }
  }

  private static double shareOutsideBand(IqBuffer samples, int offset, int count) {
    int size = 2048, edge = (int) (AirCode.BAND_EDGE * size);
    IqBuffer spectrum = new IqBuffer(size);
    samples.copyTo(offset, spectrum, 0, count);
    new Fft(size).forward(spectrum, 0, spectrum, 0);
    return Samples.energy(spectrum, edge + 1, size - 2 * edge - 1)
        / Samples.energy(spectrum, 0, size);
  }

  private void together(AirCode code) {
    byte[] bits = bits(code);
    double wrong = allRoles(code, bits, QUIET, 1).wrongBits() / (double) bits.length;
    require(wrong < FEW_WRONG, "%.1f%% of the bits are wrong at 40 dB", 100 * wrong);

    // A code may work poorly at the edge of its limits, so the roles use a quarter of them.
    TestBranch apart = new TestBranch(code, bits, QUIET, 1);
    for (int role = 0; role < relays; role++) {
      double place = role / (relays - 0.999) / 4;
      double spread = Math.min(code.maxCfoSpreadCyclesPerSample(), 1e-3);
      double delay = Math.floor(place * code.windowSamples());
      apart.add(role, (place - 0.125) * spread, delay, Math.cos(role), Math.sin(role));
    }
    wrong = apart.wrongBits() / (double) bits.length;
    require(wrong < 5 * FEW_WRONG, "%.1f%% of the bits are wrong once the roles part", 100 * wrong);
  }

  /** True ratios predict the bits best as they are, and no multiple of them does better. */
  private void calibrated(AirCode code) {
    byte[] bits = bits(code);
    float[] llrs = allRoles(code, bits, noiseForErrors(code, bits), 1).llrs();
    double best = 1;
    for (double scale = 1.0 / 64; scale <= 64; scale *= 1.05) {
      best = loss(bits, llrs, scale) < loss(bits, llrs, best) ? scale : best;
    }
    require(
        best > 0.6 && best < 1.6,
        "they would fit the bits best if multiplied by %.2g; check the noise power",
        best);
  }

  private void branchesAdd(AirCode code) {
    byte[] bits = bits(code);
    double noise = noiseForErrors(code, bits);
    TestBranch first = allRoles(code, bits, noise, 1), second = allRoles(code, bits, noise, 2);
    int alone = Math.min(first.wrongBits(), second.wrongBits()), both = first.wrongBits(second);
    require(both < 0.8 * alone, "%d bits are wrong with two branches and %d with one", both, alone);
  }

  private void anyBranch(AirCode code) {
    byte[] bits = bits(code);
    int last = relays - 1;
    TestBranch usual = allRoles(code, bits, 0.1, 1);
    float[] before = usual.llrs();
    soft(code, "a lone role", new TestBranch(code, bits, QUIET, 1).add(last, 0, 0, 1, 0));
    soft(code, "a role twice", allRoles(code, bits, QUIET, 1).add(0, 0, 1, 0, 0.5));
    soft(
        code,
        "a branch beyond the limits",
        allRoles(code, bits, QUIET, 1)
            .add(last, 3 * code.maxCfoSpreadCyclesPerSample(), Branch.MAX_SPAN_SAMPLES, 1, 0));
    for (float llr :
        soft(code, "a dead link", new TestBranch(code, bits, 1, 1).add(0, 0, 0, 0, 0))) {
      require(Math.abs(llr) < 0.01, "a dead link gives a soft bit of %.3g, not 0", llr);
    }
    require(
        Arrays.equals(before, usual.llrs()),
        "the same branch gave other soft bits; the detector changed it, or keeps state");
  }

  private static float[] soft(AirCode code, String what, Branch branch) {
    float[] llrs = new float[SEGMENTS * code.segmentBits()];
    Arrays.fill(llrs, Float.NaN);
    code.demodulate(new Reception(SEGMENTS, List.of(branch)), llrs);
    require(
        IntStream.range(0, llrs.length).allMatch(n -> Float.isFinite(llrs[n])),
        "%s leaves soft bits unwritten or not finite",
        what);
    return llrs;
  }

  /** The weakest noise, in steps of 2 dB, that turns one bit in twenty. */
  private double noiseForErrors(AirCode code, byte[] bits) {
    double noise = 1e-3;
    while (noise < 1e3 && allRoles(code, bits, noise, 1).wrongBits() < bits.length / 20) {
      noise *= Math.pow(10, 0.2);
    }
    return noise;
  }

  private TestBranch allRoles(AirCode code, byte[] bits, double noisePower, long seed) {
    TestBranch branch = new TestBranch(code, bits, noisePower, seed);
    double gain = 1 / Math.sqrt(relays);
    for (int role = 0; role < relays; role++) {
      branch.add(role, 0, 0, gain * Math.cos(role), gain * Math.sin(role));
    }
    return branch;
  }

  /** −Σ ln P(the bit that was sent). */
  private static double loss(byte[] bits, float[] llrs, double scale) {
    double sum = 0;
    for (int n = 0; n < bits.length; n++) {
      double against = scale * llrs[n] * (1 - 2 * bits[n]);
      sum += Math.max(against, 0) + Math.log1p(Math.exp(-Math.abs(against)));
    }
    return sum;
  }

  private static byte[] bits(AirCode code) {
    SplittableRandom random = new SplittableRandom(1);
    byte[] bits = new byte[SEGMENTS * code.segmentBits()];
    for (int n = 0; n < bits.length; n++) {
      bits[n] = (byte) random.nextInt(2);
    }
    return bits;
  }
}
