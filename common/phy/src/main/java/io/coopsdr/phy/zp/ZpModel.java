package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** The paper's link, uncoded and with a known channel. It simulates one frame in each lane. */
final class ZpModel implements LinkModel {
  private final ZpSetup setup;
  private final ChannelDraws draws;
  private final ZpEncoder encoder;
  private final List<GroupChannel> channels;
  private final Equalizer equalizer;
  private final GaussianNoise noise = new GaussianNoise(0);
  private final List<Band> bands = new ArrayList<>();
  private final byte[] bits;
  private final float[] llrs;
  private final byte[] wrong;
  private final int[] wrongBits = new int[COUNT];
  private final int[] wrongSymbols = new int[COUNT];

  ZpModel(Options options) {
    setup = new ZpSetup(options);
    draws = new ChannelDraws(options, setup.taps, setup.hopping.hops());
    encoder = new ZpEncoder(setup.plan, setup.modulation);
    channels =
        setup.roles.stream()
            .map(setup.grouping::group)
            .distinct()
            .map(group -> new GroupChannel(setup, draws, group))
            .toList();
    equalizer =
        setup.oversized() && setup.equalizer != Equalizer.Kind.FAST_ZF
            ? new OversizedEqualizer(setup.equalizer, setup.taps, setup.overflow)
            : setup.equalizer.create();
    bits = new byte[COUNT * setup.plan.bitsPerBlock()];
    llrs = new float[setup.plan.bitsPerBlock()];
    wrong = new byte[llrs.length];
  }

  @Override
  public void run(double snrDb, long seed, int frames, ErrorCounts counts) {
    RandomGenerator random = new SplittableRandom(seed);
    noise.reseed(random.nextLong());
    float amplitude = (float) Math.sqrt(Math.pow(10, snrDb / 10) / setup.roles.size());
    for (int done = 0; done < frames; done += COUNT) {
      Arrays.fill(wrongBits, 0);
      Arrays.fill(wrongSymbols, 0);
      for (GroupChannel channel : channels) {
        channel.redraw(random, amplitude);
      }
      for (int symbol = 0; symbol < setup.symbols; symbol++) {
        drawBits(random);
        transfer(symbol);
        for (int lane = 0; lane < COUNT; lane++) {
          countErrors(lane);
        }
      }
      for (int lane = 0; lane < Math.min(COUNT, frames - done); lane++) {
        counts.addFrame(
            setup.symbols * llrs.length,
            wrongBits[lane],
            setup.symbols * setup.modulation.symbols(setup.plan),
            wrongSymbols[lane]);
      }
    }
  }

  @Override
  public int framesPerChunk() {
    int work = setup.symbols * setup.copies * channels.size();
    return COUNT * Math.max(1, (setup.oversized() ? 40 : 320) / work);
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(draws.notes());
    if (setup.roles.size() != setup.groups * setup.grouping.size()) {
      notes.add(
          "Relays sending: %d. Bands in use: %d of %d."
              .formatted(setup.roles.size(), channels.size(), setup.groups));
    }
    if (setup.oversized()) {
      notes.add("A group's channel is longer than the zero pad, so full diversity is not assured.");
    }
    return notes;
  }

  private void drawBits(RandomGenerator random) {
    for (int n = 0; n < bits.length; n += Integer.SIZE) {
      Bits.write(random.nextInt(), Integer.SIZE, bits, n);
    }
  }

  private void transfer(int symbol) {
    encoder.encode(bits, 0, COUNT);
    bands.clear();
    for (int copy = 0; copy < setup.copies; copy++) {
      for (GroupChannel channel : channels) {
        bands.add(channel.send(encoder, symbol * setup.copies + copy, noise));
      }
    }
    if (symbol == 0 || setup.hopping.hops()) {
      equalizer.prepare(bands);
    }
    equalizer.equalize(bands);
  }

  private void countErrors(int lane) {
    setup.modulation.demap(setup.plan, equalizer, lane, llrs, 0);
    int count = 0;
    for (int n = 0; n < llrs.length; n++) {
      // The sign bit is set where the decision is 0.
      int error = Float.floatToRawIntBits(llrs[n]) >>> 31 ^ bits[lane * llrs.length + n] ^ 1;
      wrong[n] = (byte) error;
      count += error;
    }
    if (count > 0) {
      wrongBits[lane] += count;
      wrongSymbols[lane] += setup.modulation.wrongSymbols(setup.plan, wrong);
    }
  }
}
