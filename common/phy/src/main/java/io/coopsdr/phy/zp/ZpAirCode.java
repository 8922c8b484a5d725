package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.AirLayout.BLOCKS_PER_SEGMENT;
import static io.coopsdr.phy.zp.AirLayout.PLAN;
import static io.coopsdr.phy.zp.Lanes.COUNT;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paper's blocks on two sub-bands, equalised with all groups and branches together. */
final class ZpAirCode implements AirCode {
  static final List<Option> OPTIONS =
      List.of(
          new Option("group-size", "4", "Relays that share one of the two sub-bands, 1 to 4."),
          Modulation.option("dcm"),
          new Option("equalizer", "mmse", "mmse, zf (the pseudo-inverse) or fast-zf."));

  /** Beyond this the receive filter cuts into a relay's band, and the two bands meet. */
  private static final double MAX_CFO_SPREAD = 0.05;

  /** FAST-ZF knows one offset to a band; this spread leaves interference 14 dB down. */
  private static final double MAX_FAST_ZF_CFO_SPREAD = 6e-4;

  private final Grouping grouping;
  private final ToneMapper modulation;
  private final int blockBits;
  private final boolean separatesOffsets;
  private final BandWriter writer;
  private final Equalizer equalizer;

  /** One for each sub-band of each branch. */
  private final List<BandReader> readers = new ArrayList<>();

  private final List<Band> bands = new ArrayList<>();
  private final int[] laneBlocks = new int[COUNT];

  ZpAirCode(int relays, Options options) {
    this(relays, options, options.constant("modulation", Modulation.values()));
  }

  ZpAirCode(int relays, Options options, ToneMapper modulation) {
    int size = options.integer("group-size", 1, AirLayout.MAX_GROUP_SIZE);
    options.idleIf(relays == 1, "group-size", "there is one relay");
    options.onlyForReceiver("equalizer");
    grouping = new Grouping(size, AirLayout.SHIFT_STEP);
    if (grouping.groupsFor(relays) > SubBand.BANDS) {
      throw new BadInputException(
          "%d relays in groups of %d need more than the %d sub-bands; raise group-size"
              .formatted(relays, size, SubBand.BANDS));
    }
    this.modulation = modulation;
    blockBits = modulation.bitsPerBlock(PLAN);
    Equalizer.Kind kind = options.constant("equalizer", Equalizer.Kind.values());
    separatesOffsets = kind != Equalizer.Kind.FAST_ZF;
    equalizer = kind.create();
    writer = new BandWriter(grouping, modulation);
  }

  @Override
  public int segmentBits() {
    return BLOCKS_PER_SEGMENT * blockBits;
  }

  @Override
  public int segmentSamples() {
    return AirLayout.SEGMENT_SAMPLES;
  }

  @Override
  public int windowSamples() {
    return Branch.MAX_SPAN_SAMPLES;
  }

  @Override
  public double maxCfoSpreadCyclesPerSample() {
    return separatesOffsets ? MAX_CFO_SPREAD : MAX_FAST_ZF_CFO_SPREAD;
  }

  @Override
  public void modulate(int role, byte[] bits, int segments, IqBuffer out, int offset, int stride) {
    writer.write(role, bits, segments * BLOCKS_PER_SEGMENT, out, offset, stride);
  }

  @Override
  public void demodulate(Reception reception, float[] llrs) {
    detect(reception, null, llrs);
  }

  @Override
  public boolean demodulateAgain(Reception reception, float[] priors, float[] llrs) {
    if (modulation instanceof QamPairs) {
      detect(reception, priors, llrs);
    }
    return modulation instanceof QamPairs;
  }

  private void detect(Reception reception, float @Nullable [] priors, float[] llrs) {
    int blocks = reception.segments() * BLOCKS_PER_SEGMENT;
    for (int first = 0; first < blocks; first += COUNT) {
      for (int lane = 0; lane < COUNT; lane++) {
        laneBlocks[lane] = Math.min(first + lane, blocks - 1);
      }
      readBands(reception.branches());
      if (bands.isEmpty()) {
        Arrays.fill(llrs, 0, blocks * blockBits, 0);
        return;
      }
      equalizer.prepare(bands);
      equalizer.equalize(bands);
      forgetDeadTones();
      weighTones(reception.branches());
      modulation.demapAll(
          PLAN, equalizer, Math.min(COUNT, blocks - first), priors, llrs, first * blockBits);
    }
  }

  /**
   * The equaliser takes the noise as white; this corrects each tone by the noise at its frequency.
   */
  private void weighTones(List<Branch> branches) {
    for (int lane = 0; lane < COUNT; lane++) {
      int segment = AirLayout.segmentOf(laneBlocks[lane]);
      boolean coloured = false;
      for (int n = 0; n < branches.size(); n++) {
        coloured |= branches.get(n).isColoured(segment);
      }
      for (int tone = 0; coloured && tone < TonePlan.TONES; tone++) {
        double shapes = 0, weights = Double.MIN_NORMAL;
        for (Branch branch : branches) {
          for (Branch.Link link : branch.links()) {
            double weight = 1 / branch.noisePower(segment);
            double frequency = SubBand.cyclesPerSample(grouping.group(link.role()), tone);
            shapes += weight * branch.noiseShape(segment, frequency + link.cfoCyclesPerSample());
            weights += weight;
          }
        }
        int at = tone * COUNT + lane;
        float gain = (float) (weights / shapes);
        equalizer.matched().i()[at] *= gain;
        equalizer.matched().q()[at] *= gain;
        equalizer.precision()[at] *= gain;
      }
    }
  }

  private void readBands(List<Branch> branches) {
    bands.clear();
    for (int n = 0; n < branches.size() * SubBand.BANDS; n++) {
      if (n == readers.size()) {
        readers.add(new BandReader(grouping, n % SubBand.BANDS, separatesOffsets));
      }
      readers.get(n).read(branches.get(n / SubBand.BANDS), laneBlocks).ifPresent(bands::add);
    }
  }

  /** Zero forcing on a channel with no energy overflows; such tones say nothing. */
  private void forgetDeadTones() {
    Samples.sanitize(equalizer.matched(), 0, Equalizer.SIZE);
    float[] precision = equalizer.precision();
    for (int n = 0; n < Equalizer.SIZE; n++) {
      if (!(precision[n] < Samples.MAX_MAGNITUDE)) {
        precision[n] = 0;
      }
    }
  }
}
