package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The paper's link: quasi-static Rayleigh paths, whole-symbol delays and a known channel. */
final class DsttcModel implements LinkModel {
  private final ModelSettings settings;

  /** Absent when phase I is clean. */
  private final @Nullable FrameLink phaseOne;

  private final FrameLink phaseTwo;
  private final GaussianNoise noise = new GaussianNoise(0);
  private final byte[] data;
  private final double[] sourcePowers;

  DsttcModel(ModelSettings settings) {
    this.settings = settings;
    phaseTwo = new FrameLink(settings.encoder, settings.lags(), settings.inputs, settings.limits);
    sourcePowers = new double[settings.taps];
    Arrays.fill(sourcePowers, 1.0 / sourcePowers.length);
    phaseOne =
        settings.sourceSnrDb.isPresent()
            ? new FrameLink(
                settings.sourceEncoder, settings.sourceLags(), settings.inputs, settings.limits)
            : null;
    data = new byte[settings.inputs * LANES];
  }

  @Override
  public void run(double snrDb, long seed, int frames, ErrorCounts counts) {
    SplittableRandom random = new SplittableRandom(seed);
    noise.reseed(random.nextLong());
    int bits = settings.encoder.bits();
    for (int done = 0; done < frames; done += LANES) {
      random.nextBytes(data);
      for (int i = 0; i < data.length; i++) {
        data[i] &= (byte) ((1 << bits) - 1);
      }
      phaseTwo.channel().clear();
      for (int relay : settings.active) {
        drawRelay(relay, random);
      }
      phaseTwo.carry(data, noise, Math.pow(10, -snrDb / 10));
      for (int lane = 0; lane < Math.min(LANES, frames - done); lane++) {
        counts.addFrame(
            settings.inputs * bits,
            phaseTwo.wrongBits(lane),
            settings.inputs,
            phaseTwo.wrongSymbols(lane));
      }
    }
  }

  /** A relay that misreads the source stays silent, and its share of the power is lost. */
  private void drawRelay(int relay, SplittableRandom random) {
    if (phaseOne != null) {
      for (int lane = 0; lane < LANES; lane++) {
        drawPaths(phaseOne.channel(), lane, 0, 0, sourcePowers);
      }
      phaseOne.carry(data, noise, Math.pow(10, -settings.sourceSnrDb.getAsDouble() / 10));
    }
    for (int lane = 0; lane < LANES; lane++) {
      if (phaseOne == null || phaseOne.wrongBits(lane) == 0) {
        int delay = settings.fixedDelays[relay] + random.nextInt(settings.randomDelay + 1);
        drawPaths(phaseTwo.channel(), lane, relay, delay, settings.powers[relay]);
      }
    }
  }

  private void drawPaths(TappedChannel channel, int lane, int relay, int delay, double[] powers) {
    for (int path = 0; path < powers.length; path++) {
      float sigma = (float) Math.sqrt(powers[path] / 2);
      channel.setTap(lane, relay, delay + path, sigma * noise.next(), sigma * noise.next());
    }
  }

  @Override
  public int framesPerChunk() {
    Encoder encoder = settings.encoder;
    double branchesPerStep =
        settings.limits.isExact(encoder, settings.lags())
            ? 128 + Math.pow(2, SearchLimits.stateBits(encoder, settings.lags()) + encoder.bits())
            : 100.0 * settings.limits.survivors() * (1 << encoder.bits());
    double steps = settings.inputs + encoder.memory() + settings.lags();
    return LANES * (int) Math.max(1, 2e7 / (branchesPerStep * steps));
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (settings.sourceSnrDb.isPresent()) {
      noteReduction("I", settings.sourceEncoder, settings.sourceLags(), notes);
    }
    noteReduction("II", settings.encoder, settings.lags(), notes);
    return notes;
  }

  private void noteReduction(String phase, Encoder encoder, int lags, List<String> notes) {
    if (!settings.limits.isExact(encoder, lags)) {
      notes.add(
          "reduced-state search, not maximum likelihood: the phase %s trellis has 2^%d states, too"
                  .formatted(phase, SearchLimits.stateBits(encoder, lags))
              + " large for --max-states %d, so %d survivors are kept"
                  .formatted(settings.limits.maxStates(), settings.limits.survivors()));
    }
  }
}
