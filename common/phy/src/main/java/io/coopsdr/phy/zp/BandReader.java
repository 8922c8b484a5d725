package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.SubBand.PULSE_SAMPLES;
import static io.coopsdr.phy.zp.SubBand.SAMPLES_PER_ROW;
import static io.coopsdr.phy.zp.TonePlan.BLOCK;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Branch.Link;
import io.coopsdr.phy.zp.Band.Carrier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Filters one sub-band out of a branch, and makes of it a {@link Band} for the equaliser. */
final class BandReader {
  /** Samples under the filter for a block's P rows, rounded up to a multiple of 16. */
  private static final int WINDOW = SubBand.BLOCK_SAMPLES + 48;

  /** How much further three rows of the filter's output reach than one. */
  private static final int REACH = 2 * SAMPLES_PER_ROW;

  private final Grouping grouping;
  private final int group;

  private final BandChannel channel;
  private final List<Link> links = new ArrayList<>();
  private final IqBuffer stream = Lanes.rows(WINDOW);
  private final IqBuffer window = Lanes.rows(WINDOW);
  private final IqBuffer filter = new IqBuffer(PULSE_SAMPLES + 2 * REACH);
  private final IqBuffer rows = Lanes.rows(BLOCK);
  private final float[] gains = new float[COUNT];

  BandReader(Grouping grouping, int group, boolean separatesOffsets) {
    this.grouping = grouping;
    this.group = group;

    channel = new BandChannel(grouping, group, separatesOffsets);
  }

  /** The blocks that {@code blocks} lists lane by lane, unless the group is absent. */
  Optional<Band> read(Branch branch, int[] blocks) {
    links.clear();
    for (Link link : branch.links()) {
      if (grouping.group(link.role()) == group) {
        links.add(link);
      }
    }
    if (links.isEmpty()) {
      return Optional.empty();
    }
    channel.update(links, blocks, branch.noisePower(AirLayout.segmentOf(blocks[COUNT / 2])));
    filter(branch, blocks);
    for (int lane = 0; lane < COUNT; lane++) {
      int from = AirLayout.offsetOf(blocks[lane]);
      double noise =
          branch.noisePower(
                  AirLayout.segmentOf(blocks[lane]), from, from + AirLayout.FILLED_SAMPLES)
              + channel.errorPower();
      gains[lane] = (float) (1 / Math.sqrt(noise));
    }
    whiten(rows, BLOCK);
    for (Carrier carrier : channel.carriers()) {
      whiten(carrier.taps(), channel.tapCount());
    }
    return Optional.of(new Band(rows, channel.tapCount(), channel.carriers()));
  }

  /** The matched filter, of unit energy, at every third sample from the channel's first tap. */
  private void filter(Branch branch, int[] blocks) {
    int delay = channel.firstRow() * SAMPLES_PER_ROW;
    // The margin after a segment holds all of a block's signal, but not always all of its pad.
    int length = Math.min(WINDOW, SubBand.BLOCK_SAMPLES + Branch.MARGIN_SAMPLES - delay);
    for (int lane = 0; lane < COUNT; lane++) {
      int block = blocks[lane];
      int start = branch.start(AirLayout.segmentOf(block)) + AirLayout.offsetOf(block);
      branch.samples().copyTo(start + delay, stream, lane * WINDOW, length);
    }
    Transpose.gather(stream, 0, WINDOW, WINDOW, COUNT, window, COUNT);
    SubBand.tunedPulse(group, channel.meanCfo(), filter, REACH);
    int count = Math.min(BLOCK, (length - PULSE_SAMPLES) / SAMPLES_PER_ROW + 1);
    for (int next = 0; next < count; next += 3) {
      int m = Math.min(next, count - 3);
      Lanes.decimate(filter, REACH, window, m * SAMPLES_PER_ROW, PULSE_SAMPLES + REACH, rows, m);
    }
    Lanes.clear(rows, count, BLOCK - count);
  }

  private void whiten(IqBuffer x, int count) {
    for (int row = 0; row < count; row++) {
      Lanes.scale(x, row, gains, 0, x, row);
    }
  }
}
