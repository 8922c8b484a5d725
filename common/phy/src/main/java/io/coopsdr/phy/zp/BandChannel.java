package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.SubBand.PULSE_SAMPLES;
import static io.coopsdr.phy.zp.SubBand.SAMPLES_PER_ROW;

import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Branch.Link;
import io.coopsdr.phy.zp.Band.Carrier;
import io.coopsdr.phy.zp.Lanes.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The channel that a group's blocks see at the sub-band's rate: pulse, the links' taps, shifts and
 * phases, and the receive filter, cut to the rows that matter.
 */
final class BandChannel {
  /** Rows of one link's response, and how many of them lie before its block starts. */
  private static final int LINK_ROWS = 32;

  private static final int LEAD_ROWS = 8;
  private static final int ROWS = LINK_ROWS + (AirLayout.MAX_GROUP_SIZE - 1) * AirLayout.SHIFT_STEP;
  private static final int LAST_LAG = PULSE_SAMPLES - 1;

  /** 2 · LAST_LAG + 1 in whole vectors. */
  private static final int CASCADE_LAGS = (2 * LAST_LAG + 16) & -16;

  /** How many more taps three rows of a response depend on than one. */
  private static final int REACH = 2 * SAMPLES_PER_ROW;

  /** A simplification is made if its error stays below one of these shares. */
  private static final double SHARE_OF_NOISE = 0.02;

  private static final double SHARE_OF_SIGNAL = 1.5e-3;

  private final Grouping grouping;
  private final boolean separatesOffsets;
  private final int group;
  private final IqBuffer pulse = new IqBuffer(PULSE_SAMPLES);
  private final IqBuffer tunedPulse = new IqBuffer(CASCADE_LAGS + PULSE_SAMPLES);

  /** Conjugated, from the greatest lag down, with {@link #REACH} zeros on either side. */
  private final IqBuffer cascade = new IqBuffer(CASCADE_LAGS + 2 * REACH);

  private final IqBuffer stream = Lanes.rows(Branch.TAPS);
  private final IqBuffer blockTaps = new IqBuffer(Branch.TAPS);
  private final IqBuffer linkTaps = Lanes.rows(Branch.TAPS);
  private final IqBuffer linkRows = Lanes.rows(LINK_ROWS + 2);
  private final IqBuffer phases = Lanes.rows(1);
  private final float[] power = new float[ROWS * COUNT];
  private final double[] profile = new double[ROWS];
  private final List<IqBuffer> spareTaps = new ArrayList<>();
  private final List<Carrier> carriers = new ArrayList<>();
  private double signalPower;
  private double errorPower;
  private double meanCfo;
  private int first;
  private int end;

  /** Without {@code separatesOffsets}, all links are put on one carrier whatever it costs. */
  BandChannel(Grouping grouping, int group, boolean separatesOffsets) {
    this.grouping = grouping;
    this.group = group;
    SubBand.tunedPulse(group, 0, pulse, 0);
    Samples.scale(pulse, 0, PULSE_SAMPLES, (float) Math.sqrt(SAMPLES_PER_ROW));
    this.separatesOffsets = separatesOffsets;
  }

  /** Works out the channel for the blocks that {@code blocks} lists lane by lane. */
  void update(List<Link> links, int[] blocks, double noisePower) {
    double beatPower = weighLinks(links, AirLayout.segmentOf(blocks[COUNT / 2]));
    double tolerance = Math.max(SHARE_OF_NOISE * noisePower, SHARE_OF_SIGNAL * signalPower);
    boolean separate = separatesOffsets && beatPower > tolerance;
    errorPower = separate ? 0 : beatPower;
    carriers.clear();
    for (Link link : links) {
      double cfo = separate ? link.cfoCyclesPerSample() : meanCfo;
      if (separate || carriers.isEmpty()) {
        addCarrier(cfo);
      }
      addLink(link, blocks, cfo, carriers.get(carriers.size() - 1).taps());
    }
    trim(tolerance);
  }

  /** The links' carriers, whose taps start at {@link #firstRow}. */
  List<Carrier> carriers() {
    return carriers;
  }

  /** The delay of the first tap, in rows after the block's start; it may be negative. */
  int firstRow() {
    return first - LEAD_ROWS;
  }

  int tapCount() {
    return end - first;
  }

  /** The power per row that the carriers leave unexplained, and which counts as noise. */
  double errorPower() {
    return errorPower;
  }

  /** The offset to which the receive filter must be tuned, in cycles per sample. */
  double meanCfo() {
    return meanCfo;
  }

  /** Finds the power and mean offset; returns the error of putting all links on that offset. */
  private double weighLinks(List<Link> links, int segment) {
    double sum = Double.MIN_NORMAL;
    double moment = 0;
    double square = 0;
    for (Link link : links) {
      double energy = SAMPLES_PER_ROW * Samples.energy(link.taps(segment), 0, Branch.TAPS);
      sum += energy;
      moment += energy * link.cfoCyclesPerSample();
      square += energy * link.cfoCyclesPerSample() * link.cfoCyclesPerSample();
    }
    signalPower = sum;
    meanCfo = moment / sum;
    // A phase that ramps through θ over the block has the variance θ²/12.
    double radians = 2 * Math.PI * TonePlan.TONES * SAMPLES_PER_ROW;
    return Math.max(0, square - moment * meanCfo) * radians * radians / 12;
  }

  private void addCarrier(double cfoCyclesPerSample) {
    if (carriers.size() == spareTaps.size()) {
      spareTaps.add(Lanes.rows(ROWS));
    }
    IqBuffer taps = spareTaps.get(carriers.size());
    Lanes.clear(taps, 0, ROWS);
    carriers.add(new Carrier(taps, cfoCyclesPerSample * SAMPLES_PER_ROW));
  }

  /** Adds Σ_l taps[l] · cascade[3m + PRECURSOR - l] to row m + shift, with each block's phase. */
  private void addLink(Link link, int[] blocks, double carrierCfo, IqBuffer out) {
    double cfo = link.cfoCyclesPerSample();
    int shift = grouping.shift(link.role());
    // What the carrier misses of the link's offset is made up for at the middle of the block.
    double middleCycles = (cfo - carrierCfo) * SAMPLES_PER_ROW * (TonePlan.TONES / 2.0 + shift);
    for (int lane = 0; lane < COUNT; lane++) {
      int block = blocks[lane];
      int from = AirLayout.offsetOf(block);
      link.taps(AirLayout.segmentOf(block), from, from + AirLayout.FILLED_SAMPLES, blockTaps);
      blockTaps.copyTo(0, stream, lane * Branch.TAPS, Branch.TAPS);
      double sweep = AirLayout.sweepCycles(grouping.place(link.role()), block);
      Lanes.setPhase(phases, lane, cfo * AirLayout.offsetOf(block) + middleCycles + sweep);
    }
    Transpose.gather(stream, 0, Branch.TAPS, Branch.TAPS, COUNT, linkTaps, COUNT);
    computeCascade(cfo);
    for (int row = 0; row < LINK_ROWS; row += 3) {
      int at = (row - LEAD_ROWS) * SAMPLES_PER_ROW + Branch.PRECURSOR + LAST_LAG;
      int from = Math.max(0, at - 2 * LAST_LAG);
      int count = Math.min(Branch.TAPS - 1, at + REACH) - from + 1;
      Lanes.decimate(
          cascade, REACH + 2 * LAST_LAG - at + from, linkTaps, from, count, linkRows, row);
    }
    Lanes.products(Term.PLUS, phases, 0, linkRows, 0, LINK_ROWS, out, shift);
  }

  /** The pulse, at an offset of {@code cfo}, through the receive filter. */
  private void computeCascade(double cfo) {
    SubBand.tunedPulse(group, meanCfo - cfo, tunedPulse, LAST_LAG);
    Correlator.cross(pulse, 0, PULSE_SAMPLES, tunedPulse, 0, CASCADE_LAGS, cascade, REACH);
  }

  /** Drops the weaker end's row while that is tolerable, or while the pad is too short. */
  private void trim(double tolerance) {
    Arrays.fill(profile, 0);
    for (Carrier carrier : carriers) {
      Samples.magnitudeSquared(carrier.taps(), 0, power, 0, power.length);
      for (int row = 0; row < ROWS; row++) {
        profile[row] += Samples.sum(power, row * COUNT, COUNT) / COUNT;
      }
    }
    first = 0;
    end = ROWS;
    double dropped = 0;
    while (tapCount() > 1) {
      boolean front = profile[first] < profile[end - 1];
      double next = profile[front ? first : end - 1];
      if (dropped + next > tolerance && tapCount() <= TonePlan.PAD + 1) {
        break;
      }
      dropped += next;
      first += front ? 1 : 0;
      end -= front ? 0 : 1;
    }
    errorPower += dropped + SHARE_OF_SIGNAL / 10 * signalPower;
    for (Carrier carrier : carriers) {
      double angle = 2 * Math.PI * carrier.cfo() * firstRow();
      Lanes.copy(carrier.taps(), first, carrier.taps(), 0, tapCount());
      float i = (float) Math.cos(angle);
      float q = (float) Math.sin(angle);
      Samples.scale(carrier.taps(), 0, i, q, carrier.taps(), 0, tapCount() * COUNT);
    }
  }
}
