package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.Branch;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Soft detection of one segment per lane. The trellis is the smallest that holds the coupling that
 * matters. If the largest is too short, it takes turns with the {@link FarEchoes}. If the relays'
 * gains move, a {@link TrackingSearch} of the same trellis first finds out how.
 *
 * <p>With QPSK, each relay counts as two BPSK relays, whose channels are a quarter of a cycle
 * apart.
 */
final class SegmentDetector {
  private static final float MAX_LLR = 1e6f;

  /** A trellis, with the questions put to it: the data bits, and then each relay's code bit. */
  private final class Stage {
    final SequenceDetector detector;
    final int[][] dataBits;
    final int[][] allBits = new int[axes + relays][];
    private final Trellis trellis;
    private @Nullable TrackingSearch search;

    Stage(Trellis trellis) {
      this.trellis = trellis;
      detector = new SequenceDetector(kernels, trellis, inputs);
      for (int n = 0; n < allBits.length; n++) {
        int polynomial = n < axes ? settings.feedback() : settings.code().polynomial(n / axes - 1);
        allBits[n] = trellis.splitByParity((int) encoder.mask(polynomial) << (n % axes));
      }
      dataBits = Arrays.copyOf(allBits, axes);
    }

    /** Made on first use, since a steady link may never need its memory. */
    TrackingSearch search() {
      if (search == null) {
        search = new TrackingSearch(kernels, trellis, blocks);
      }
      return search;
    }
  }

  private final LaneKernels kernels;
  private final AirSettings settings;
  private final Encoder encoder;
  private final int inputs;
  private final int axes;
  private final int relays;
  private final int blocks;
  private final int segmentSamples;
  private final PhaseTracker tracker;
  private final MatchedFilters filters;
  private final TurningCoupling coupling;
  private final LeakageProfile leakage;
  private final DumbSymbols dumbSymbols;
  private final FarEchoes farEchoes;
  private final @Nullable Stage[] stages;
  private final float[] matched;
  private final float[] answers;

  SegmentDetector(LaneKernels kernels, AirSettings settings, int inputs) {
    this.kernels = kernels;
    this.settings = settings;
    axes = settings.axes();
    encoder = Encoder.onAxes(settings.code(), axes);
    this.inputs = inputs;
    relays = encoder.dimensions();
    int symbols = inputs + encoder.memory();
    int steps = symbols + settings.maxLags();
    blocks = (steps - 1) / GainLoop.BLOCK_STEPS + 1;
    segmentSamples = PulseShaper.sampleCount(symbols);
    tracker = new PhaseTracker(kernels, relays, symbols, blocks);
    filters = new MatchedFilters(kernels, relays, axes, symbols);
    coupling = new TurningCoupling(kernels, relays);
    leakage = new LeakageProfile(relays, symbols);
    dumbSymbols = new DumbSymbols(kernels, relays, symbols, settings.maxLags());
    farEchoes = new FarEchoes(kernels, relays, axes, symbols);
    stages = new Stage[settings.maxLags() + 1];
    matched = LaneKernels.rows(blocks * GainLoop.BLOCK_STEPS * relays);
    answers = LaneKernels.rows(steps * (axes + relays));
  }

  /** Writes the soft bits of {@code lanes} segments to their places in {@code llrs}. */
  void detect(
      List<Branch> branches,
      int firstSegment,
      int lanes,
      float @Nullable [] priors,
      boolean rough,
      float[] llrs) {
    boolean tracking =
        settings.tracking()
            && PhaseTracker.isNeeded(branches, firstSegment, lanes, segmentSamples, rough);
    Arrays.fill(matched, 0);
    coupling.clear();
    tracker.clear();
    for (Branch branch : branches) {
      filters.add(branch, firstSegment, lanes, matched, coupling, tracking ? tracker : null);
    }
    leakage.measure(coupling, lanes, rough);
    if (leakage.isRough()) {
      coupling.coarsen();
    }
    int lags = leakage.lagsNeeded(settings.minLags(), settings.maxLags());
    Stage stage = stage(lags);
    boolean echoes = leakage.mattersBeyond(lags);
    if (tracking) {
      // The echoes' messages stay out: made with the wrong gains, they would hold the loops there.
      tracker.write(matched);
      dumbSymbols.add(coupling, lags, matched);
      stage.search().run(matched, coupling, tracker, echoes ? coupling.reach() : lags);
      tracker.write(matched);
    }
    dumbSymbols.add(coupling, lags, matched);
    if (priors != null) {
      addPriors(priors, firstSegment, lanes);
    }
    if (echoes) {
      farEchoes.start(leakage, lags, coupling, matched);
      for (int pass = 1; pass < settings.passes(); pass++) {
        stage.detector.weigh(matched, coupling, stage.allBits, answers);
        if (!farEchoes.update(answers, coupling, matched)) {
          deliver(stage.allBits.length, firstSegment, lanes, priors, llrs);
          return;
        }
      }
    }
    stage.detector.weigh(matched, coupling, stage.dataBits, answers);
    deliver(axes, firstSegment, lanes, priors, llrs);
  }

  /** Whether the last {@link #detect} was allowed more interference than a full one. */
  boolean wasRough() {
    return leakage.isRough();
  }

  private Stage stage(int lags) {
    Stage stage = stages[lags];
    if (stage == null) {
      stage = new Stage(new Trellis(encoder, lags));
      stages[lags] = stage;
    }
    return stage;
  }

  /** The first relay's symbol x = 1 − 2d has the log-probability −x·prior / 2. */
  private void addPriors(float[] priors, int firstSegment, int lanes) {
    for (int word = 0; word < lanes * axes; word++) {
      int from = (firstSegment * axes + word) * inputs;
      int to = word % axes * LANES + word / axes;
      for (int k = 0; k < inputs; k++) {
        matched[k * relays * LANES + to] -= 0.5f * priors[from + k];
      }
    }
  }

  private void deliver(
      int answersPerStep, int firstSegment, int lanes, float @Nullable [] priors, float[] llrs) {
    int first = firstSegment * axes * inputs, count = lanes * axes * inputs;
    for (int axis = 0; axis < axes; axis++) {
      Transpose.copy(
          answers,
          axis * LANES,
          answersPerStep * LANES,
          llrs,
          first + axis * inputs,
          axes * inputs,
          inputs,
          lanes);
    }
    // The sum of squares is small only if every value is.
    if (!(Samples.dot(llrs, first, llrs, first, count) < MAX_LLR * MAX_LLR)) {
      for (int n = first; n < first + count; n++) {
        llrs[n] = Float.isFinite(llrs[n]) ? Math.max(-MAX_LLR, Math.min(MAX_LLR, llrs[n])) : 0;
      }
    }
    for (int n = first; priors != null && n < first + count; n++) {
      llrs[n] -= priors[n];
    }
  }
}
