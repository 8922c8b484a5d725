package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.BlockEvidence;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the segments of a branch with a given list of roles into block evidence. Leakage between
 * relays on different carriers is ignored while it lies under the noise. Above that it is zero
 * forced where each tone has one relay, and otherwise counted as noise; where that is not enough,
 * {@link #wantsCancellation} asks for passes that subtract it.
 */
final class BranchReceiver {
  /** Leakage is ignored below this share of the noise plus this share of the signal. */
  private static final double LEAKAGE_TO_NOISE = 0.1;

  private static final double LEAKAGE_TO_SIGNAL = 1e-3;

  /** Noise is taken as at least this share of the signal, for single precision's sake. */
  private static final double NOISE_FLOOR = 1e-5;

  private final List<LinkView> links = new ArrayList<>();
  private final List<Crosstalk> crosstalk = new ArrayList<>();
  private final CellPair[] joint;
  private final @Nullable BranchZeroForcer zeroForcer;
  private final IqBuffer windows = new IqBuffer(Segment.GRID);
  private final float[] weights = new float[OfdmAirCode.TONES];
  private final double[] siteNoises = new double[OfdmAirCode.TONES];
  private final float[] scales = new float[Segment.SYMBOLS];
  private final float[] leaked = new float[OfdmAirCode.TONES];
  private final float[] wanted = new float[OfdmAirCode.TONES];
  private final float[] unknown = new float[Segment.FFT_SIZE];
  private FftWindow window = new FftWindow(Segment.PREFIX_SAMPLES, 0);
  private boolean coloured;
  private boolean factored;
  private boolean nearSingular;
  private boolean leaky;
  private double noisePower;
  private int symbols;

  BranchReceiver(List<RoleGrid> roles, ToneMap map, Fft fft) {
    roles.forEach(role -> links.add(new LinkView(role, fft)));
    List<CellPair> pairs = new ArrayList<>();
    for (LinkView victim : links) {
      for (LinkView source : links) {
        Crosstalk path = new Crosstalk(victim, source);
        crosstalk.add(path);
        for (Cell a : victim.role.cells()) {
          for (Cell b : source.role.cells()) {
            if (a.site() == b.site()
                && a.symbol() == b.symbol()
                && (victim != source || a.equals(b))) {
              pairs.add(new CellPair(path, a, b));
            }
          }
        }
      }
    }
    boolean apart = pairs.stream().allMatch(p -> p.crosstalk.victim == p.crosstalk.source);
    joint = pairs.stream().filter(pair -> pair.upper).toArray(CellPair[]::new);
    zeroForcer =
        apart && links.size() > 1 && map.symbols() == 1
            ? new BranchZeroForcer(links, crosstalk, map.blocks())
            : null;
  }

  /** Starts a frame of so many segments, each of so many symbols. */
  void tune(Branch branch, int segments, int symbols) {
    this.symbols = symbols;
    windows.clear(0, Segment.GRID);
    window = FftWindow.place(branch);
    for (int n = 0; n < links.size(); n++) {
      links.get(n).tune(branch.links().get(n).cfoCyclesPerSample(), window.start(), segments);
    }
    crosstalk.forEach(Crosstalk::tune);
    factored = false;
  }

  void load(Branch branch, int segment) {
    Transpose.gather(
        branch.samples(),
        branch.start(segment) + window.start(),
        Segment.SYMBOL_SAMPLES,
        Segment.FFT_SIZE,
        symbols,
        windows,
        Segment.SYMBOLS);
    double noise = branch.isDetailed() ? levelNoise(branch, segment) : branch.noisePower(segment);
    double signalPower = 0;
    for (int n = 0; n < links.size(); n++) {
      LinkView link = links.get(n);
      if (branch.isDetailed()) {
        link.load(windows, branch.links().get(n), segment, symbols, scales);
      } else {
        link.load(windows, branch.links().get(n), segment);
      }
      signalPower += link.tonePower() * link.role.bins().length / OfdmAirCode.TONES;
    }
    noisePower = noise + (window.spill() + NOISE_FLOOR) * signalPower;
    readColour(branch, segment, noise);
    double leakage = 0;
    for (int n = 0; n < crosstalk.size(); n++) {
      leakage = Math.max(leakage, crosstalk.get(n).peakLeakagePower());
    }
    leaky = leakage > LEAKAGE_TO_NOISE * noisePower + LEAKAGE_TO_SIGNAL * signalPower;
    if (leaky && zeroForcer != null && !coloured && !factored) {
      zeroForcer.factor(noisePower);
      nearSingular = crosstalk.stream().anyMatch(Crosstalk::collides);
      factored = true;
    }
  }

  /** Scales each symbol's window so that all have one noise power, which it returns. */
  private double levelNoise(Branch branch, int segment) {
    double precision = 0;
    for (int symbol = 0; symbol < symbols; symbol++) {
      int from = symbol * Segment.SYMBOL_SAMPLES;
      scales[symbol] = 1 / branch.noisePower(segment, from, from + Segment.SYMBOL_SAMPLES);
      precision += scales[symbol] / symbols;
    }
    for (int symbol = 0; symbol < symbols; symbol++) {
      scales[symbol] = (float) Math.sqrt(scales[symbol] / precision);
    }
    for (int n = 0; n < Segment.GRID; n++) {
      windows.i()[n] *= scales[n % Segment.SYMBOLS];
      windows.q()[n] *= scales[n % Segment.SYMBOLS];
    }
    return 1 / precision;
  }

  /** Finds each site's noise power: that of its worst tone. */
  private void readColour(Branch branch, int segment, double noise) {
    coloured = branch.isColoured(segment);
    Arrays.fill(siteNoises, coloured ? Float.MIN_NORMAL : noisePower);
    for (int n = 0; n < links.size() && coloured; n++) {
      LinkView link = links.get(n);
      for (int bin : link.role.bins()) {
        double power =
            noisePower + noise * (branch.noiseShape(segment, link.cyclesPerSample(bin)) - 1);
        siteNoises[link.role.site(bin)] = Math.max(siteNoises[link.role.site(bin)], power);
      }
    }
  }

  boolean wantsCancellation() {
    return leaky && (zeroForcer == null || coloured || nearSingular);
  }

  /** Adds what the loaded segment says, given what earlier passes have found of its symbols. */
  void addEvidence(SoftSymbols known, BlockEvidence evidence) {
    Arrays.fill(weights, (float) (1 / noisePower));
    for (int site = 0; site < weights.length && coloured; site++) {
      weights[site] = (float) (1 / siteNoises[site]);
    }
    boolean cancel = wantsCancellation() && !known.isBlank();
    boolean cleaned = cancel;
    if (leaky && !cancel && zeroForcer != null && !coloured) {
      zeroForcer.apply(noisePower, evidence);
      cleaned = true;
    } else {
      if (leaky) {
        countLeakageAsNoise(known);
      }
      if (cancel) {
        cancel(known.means());
      }
      addGram(evidence);
    }
    for (int n = 0; n < links.size(); n++) {
      addMatched(links.get(n), cleaned, evidence);
    }
  }

  private void addGram(BlockEvidence evidence) {
    for (CellPair pair : joint) {
      if (pair.own && !pair.crosstalk.victim.detailed) {
        pair.addPowerTo(evidence, weights[pair.site]);
      } else if (leaky || !pair.mixed) {
        Ici ici = pair.crosstalk.ici;
        float weight = weights[pair.site];
        int j = pair.victimBin, k = pair.sourceBin;
        pair.addTo(evidence, weight * (float) ici.re(j, k), weight * (float) ici.im(j, k));
      }
    }
  }

  /** Relays that share a site share its weight, or the Gram matrix would not stay Hermitian. */
  private void countLeakageAsNoise(SoftSymbols known) {
    Arrays.fill(leaked, 0);
    Arrays.fill(wanted, Float.MIN_NORMAL);
    for (int n = 0; n < crosstalk.size(); n++) {
      Crosstalk path = crosstalk.get(n);
      if (path.victim == path.source) {
        for (int bin : path.victim.role.bins()) {
          wanted[path.victim.role.site(bin)] += path.victim.power(bin);
        }
        continue;
      }
      Arrays.fill(unknown, 0);
      List<Cell> cells = path.source.role.cells();
      for (int c = 0; c < cells.size(); c++) {
        int bin = Segment.bin(cells.get(c).tone());
        unknown[bin] = path.source.power(bin) * known.variance(cells.get(c).block());
      }
      for (int bin : path.victim.role.bins()) {
        leaked[path.victim.role.site(bin)] +=
            path.victim.power(bin) * path.leakagePower(bin, unknown);
      }
    }
    for (int site = 0; site < weights.length; site++) {
      weights[site] = (float) (1 / (siteNoises[site] + leaked[site] / wanted[site]));
    }
  }

  private void cancel(IqBuffer symbols) {
    for (int n = 0; n < links.size(); n++) {
      LinkView link = links.get(n);
      link.rebuild(symbols);
      link.tones.copyTo(0, link.cleaned, 0, Segment.GRID);
    }
    for (int n = 0; n < crosstalk.size(); n++) {
      if (crosstalk.get(n).victim != crosstalk.get(n).source) {
        crosstalk.get(n).cancel();
      }
    }
  }

  private void addMatched(LinkView link, boolean cleaned, BlockEvidence evidence) {
    int words = link.role.words();
    if (link.detailed) {
      link.match(cleaned ? link.cleaned : link.tones);
    }
    IqBuffer grid = cleaned || link.detailed ? link.cleaned : link.tones;
    IqBuffer swapped = cleaned || link.detailed ? link.cleanedSwapped : link.tonesSwapped;
    for (RoleGrid.Place cell : link.role.places()) {
      float weight = cell.sign() * weights[cell.site()];
      float re = link.detailed ? weight : weight * link.gains.i()[cell.bin()];
      float im = link.detailed ? 0 : weight * link.gains.q()[cell.bin()];
      int from = cell.inGrid(), to = evidence.matchedOffset(cell.position()) + cell.inRun();
      if (cell.conjugated()) {
        // Swapping I and Q gives j times the conjugate, so the gain takes a factor of −j.
        Segment.addScaled(swapped, from, im, -re, evidence.values(), to, words);
      } else {
        Segment.addScaled(grid, from, re, -im, evidence.values(), to, words);
      }
    }
  }
}
