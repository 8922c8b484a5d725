package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.TonePlan.BLOCK;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.zp.Band.Carrier;
import io.coopsdr.phy.zp.Lanes.Term;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The simulated way from one group's relays to the destination, with one frame in each lane. */
final class GroupChannel {
  private final ZpSetup setup;
  private final ChannelDraws draws;
  private final int group;
  private final int[] shifts;
  private final int tapCount;

  /** For each band, every relay's taps at its shift: the first column of the group's matrix. */
  private final List<IqBuffer> taps;

  /** For each copy of a symbol, its P samples and the echoes after them. */
  private final List<IqBuffer> received;

  private final IqBuffer sent;
  private final IqBuffer spill;
  private final IqBuffer draw;

  GroupChannel(ZpSetup setup, ChannelDraws draws, int group) {
    this.setup = setup;
    this.draws = draws;
    this.group = group;
    shifts =
        setup.roles.stream()
            .filter(role -> setup.grouping.group(role) == group)
            .mapToInt(setup.grouping::shift)
            .toArray();
    tapCount = shifts[shifts.length - 1] + setup.taps;
    taps = Stream.generate(() -> Lanes.rows(tapCount)).limit(draws.bands()).toList();
    int longest = BLOCK + setup.taps + setup.plan.switchSamples();
    received = Stream.generate(() -> Lanes.rows(longest)).limit(setup.copies).toList();
    sent = Lanes.rows(BLOCK + 2 * setup.taps);
    spill = Lanes.rows(setup.taps);
    draw = new IqBuffer(draws.bands() * setup.taps);
  }

  /** Starts new frames, in which each relay arrives with the RMS value {@code amplitude}. */
  void redraw(RandomGenerator random, float amplitude) {
    Lanes.clear(spill, 0, setup.taps);
    for (int lane = 0; lane < COUNT; lane++) {
      for (int shift : shifts) {
        draws.draw(random, draw);
        for (int n = 0; n < draw.length(); n++) {
          IqBuffer band = taps.get(n / setup.taps);
          int at = (shift + n % setup.taps) * COUNT + lane;
          band.i()[at] = amplitude * draw.i()[n];
          band.q()[at] = amplitude * draw.q()[n];
        }
      }
    }
  }

  /** Sends the encoder's blocks from every relay in a symbol slot, and adds noise of unit power. */
  Band send(ZpEncoder encoder, int slot, GaussianNoise noise) {
    IqBuffer h = taps.get(setup.hopping.band(group, slot) % taps.size());
    IqBuffer y = received.get(slot % setup.copies);
    int length = setup.taps;
    y.clear(0, y.length());
    for (int shift : shifts) {
      encoder.write(shift, sent, length);
      for (int n = 0; n < BLOCK + length - 1; n++) {
        Lanes.dot(Term.PLUS, h, shift, 1, sent, length + n, -1, length, y, n);
      }
    }
    if (setup.overflow == Overflow.WRAP) {
      Lanes.add(y, BLOCK, y, 0, length);
    } else if (setup.overflow == Overflow.SPILL) {
      Lanes.add(spill, 0, y, 0, length);
      Lanes.copy(y, BLOCK + setup.plan.switchSamples(), spill, 0, length);
    }
    // As in the paper's matrix D, the offset's phase starts from zero in every block.
    double cfo = setup.cfoCyclesPerSample(group);
    if (cfo != 0) {
      Lanes.rotate(y, y, BLOCK, cfo);
    }
    noise.add(y, 0, BLOCK * COUNT, 1);
    return new Band(y, tapCount, List.of(new Carrier(h, setup.compensated ? cfo : 0)));
  }
}
