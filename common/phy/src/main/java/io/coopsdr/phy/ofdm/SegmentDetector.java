package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.PairDetector;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.detect.SoftDetector;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.Simd;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Reception;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Soft bits for a frame's segments. The branches' evidence is added up tone by tone, and each block
 * is then detected once. A shortened segment leaves the last lanes of every run unused.
 */
final class SegmentDetector {
  private static final int MAX_CANCELLATION_PASSES = 8;

  /** Cancellation stops at this symbol variance, or when a pass leaves this share of the last. */
  private static final double SETTLED_VARIANCE = 1e-4;

  private static final double STALLED_RATIO = 0.9;
  private static final float MAX_LLR = 1e30f;
  private static final int MAX_KEPT_RECEIVERS = 32;

  /** The roles of a branch's links, and which branch of a frame it is. */
  private record Key(int branch, List<Integer> roles) {}

  private final Precoder precoder;
  private final ToneMap map;
  private final List<RoleGrid> roles;
  private final SoftSymbols symbols;
  private final Fft fft;
  private final int lanes;
  private final SoftDetector search;
  private final Map<Key, BranchReceiver> receivers = new HashMap<>();

  /** The code words in each segment of the frame at hand. */
  private int words;

  /** Whether the frame at hand may get rough soft bits, and whether it has got any. */
  private boolean mayBeRough;

  private boolean rough;

  SegmentDetector(
      Precoder precoder, ToneMap map, List<RoleGrid> roles, SoftSymbols symbols, Fft fft) {
    this.precoder = precoder;
    this.map = map;
    this.roles = roles;
    this.symbols = symbols;
    this.fft = fft;
    lanes = Segment.SYMBOLS / map.symbols();
    search = SoftDetector.of(precoder, map.blocks() * lanes);
  }

  boolean takesPriors() {
    return search instanceof PairDetector;
  }

  /** Detects segments of {@code length} OFDM symbols, and says whether it did so roughly. */
  boolean detect(
      Reception reception, int length, float @Nullable [] priors, boolean roughly, float[] llrs) {
    mayBeRough = roughly;
    rough = false;
    words = length / map.symbols();
    List<Branch> branches = reception.branches();
    BranchReceiver[] active = new BranchReceiver[branches.size()];
    if (receivers.size() > MAX_KEPT_RECEIVERS) {
      receivers.clear();
    }
    for (int n = 0; n < active.length; n++) {
      Key key = new Key(n, branches.get(n).links().stream().map(Branch.Link::role).toList());
      active[n] = receivers.computeIfAbsent(key, this::newReceiver);
      active[n].tune(branches.get(n), reception.segments(), length);
    }
    for (int segment = 0; segment < reception.segments(); segment++) {
      boolean cancel = false;
      for (int n = 0; n < active.length; n++) {
        active[n].load(branches.get(n), segment);
        cancel |= active[n].wantsCancellation();
      }
      int offset = segment * precoder.bits() * map.blocks() * words;
      symbols.clear();
      if (cancel && priors != null) {
        symbols.setLlrs(priors, offset, words);
      }
      detect(active, priors, llrs, offset);
      if (cancel && priors == null) {
        cancelInPasses(active, llrs, offset);
      }
    }
    return rough;
  }

  private BranchReceiver newReceiver(Key key) {
    return new BranchReceiver(key.roles().stream().map(roles::get).toList(), map, fft);
  }

  /** Parallel interference cancellation, with soft symbols so that doubtful ones do no harm. */
  private void cancelInPasses(BranchReceiver[] active, float[] llrs, int offset) {
    double previous = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < MAX_CANCELLATION_PASSES; pass++) {
      double variance = symbols.setLlrs(llrs, offset, words);
      if (variance < SETTLED_VARIANCE || variance > STALLED_RATIO * previous) {
        return;
      }
      previous = variance;
      detect(active, null, llrs, offset);
    }
  }

  private void detect(
      BranchReceiver[] active, float @Nullable [] priors, float[] llrs, int offset) {
    search.evidence().clear();
    for (BranchReceiver receiver : active) {
      receiver.addEvidence(symbols, search.evidence());
    }
    int blocks = map.blocks(), rows = precoder.bits() * blocks;
    float[] soft;
    if (priors != null && search instanceof PairDetector pairs) {
      for (int row = 0; row < rows; row++) {
        System.arraycopy(priors, offset + row * words, pairs.priors(), start(row), words);
      }
      soft = pairs.extrinsicBits(blocks * lanes);
    } else {
      soft = softBits(blocks * lanes);
    }
    for (int row = 0; row < rows; row++) {
      System.arraycopy(soft, start(row), llrs, offset + row * words, words);
    }
    int n = Simd.ENABLED ? VectorGrid.zeroBeyond(MAX_LLR, llrs, offset, rows * words) : 0;
    for (; n < rows * words; n++) {
      llrs[offset + n] = Math.abs(llrs[offset + n]) <= MAX_LLR ? llrs[offset + n] : 0;
    }
  }

  private float[] softBits(int blocks) {
    float[] soft = mayBeRough ? search.roughSoftBits(blocks) : null;
    rough |= soft != null;
    return soft != null ? soft : search.softBits(blocks);
  }

  /** Where the detector keeps one bit of one block, for all words. */
  private int start(int row) {
    return search.softBitOffset(row / map.blocks()) + row % map.blocks() * lanes;
  }
}
