package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.TimeFrequencyCode.BANDS;
import static io.coopsdr.phy.zp.TimeFrequencyCode.BAND_WIDTH_HZ;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.UwbChannel;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Options;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Draws one relay's taps, of unit mean energy, on each band that it visits. UWB realisations are
 * costly, so as in the paper they come from a fixed set, of which the strongest may be kept.
 */
final class ChannelDraws {
  private static final int DEFAULT_SET = 1000;
  private static final int MAX_SET = 20_000;
  private static final long SET_SEED = 802_153;

  private final int taps;
  private final int bands;
  private final Optional<UwbChannel> uwb;
  private final List<IqBuffer> set = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  ChannelDraws(Options options, int taps, boolean hopping) {
    this.taps = taps;
    bands = hopping ? BANDS : 1;
    String name = options.choice("channel", "rayleigh", "cm1", "cm2", "cm3", "cm4");
    uwb =
        name.equals("rayleigh")
            ? Optional.empty()
            : Optional.of(UwbChannel.valueOf(name.toUpperCase(Locale.ROOT)));
    if (uwb.isPresent() || options.isSet("draws") || options.isSet("keep")) {
      int draws = options.isSet("draws") ? options.integer("draws", 1, MAX_SET) : DEFAULT_SET;
      int keep = options.isSet("keep") ? options.integer("keep", 1, MAX_SET) : draws;
      if (keep > draws) {
        throw new BadInputException(
            "cannot keep " + keep + " of " + draws + " channel draws; raise --draws");
      }
      makeSet(draws, keep);
    }
  }

  int bands() {
    return bands;
  }

  List<String> notes() {
    return notes;
  }

  /** Writes {@code taps} taps for each band in turn. */
  void draw(RandomGenerator random, IqBuffer out) {
    if (set.isEmpty()) {
      rayleigh(random, out);
    } else {
      IqBuffer chosen = set.get(random.nextInt(set.size()));
      double phase = random.nextDouble(2 * Math.PI);
      float i = (float) Math.cos(phase);
      Samples.scale(chosen, 0, i, (float) Math.sin(phase), out, 0, chosen.length());
    }
  }

  private void rayleigh(RandomGenerator random, IqBuffer out) {
    double sigma = Math.sqrt(0.5 / taps);
    for (int n = 0; n < bands * taps; n++) {
      out.i()[n] = (float) (sigma * random.nextGaussian());
      out.q()[n] = (float) (sigma * random.nextGaussian());
    }
  }

  private void makeSet(int draws, int keep) {
    RandomGenerator random = new SplittableRandom(SET_SEED);
    for (int d = 0; d < draws; d++) {
      IqBuffer draw = new IqBuffer(bands * taps);
      if (uwb.isPresent()) {
        Paths rays = uwb.get().draw(random, BAND_WIDTH_HZ);
        for (int band = 0; band < bands; band++) {
          UwbChannel.sample(rays, TimeFrequencyCode.centerHz(band) / BAND_WIDTH_HZ, taps)
              .copyTo(0, draw, band * taps, taps);
        }
      } else {
        rayleigh(random, draw);
      }
      set.add(draw);
    }
    set.sort(Comparator.comparingDouble(ChannelDraws::energy).reversed());
    set.subList(keep, draws).clear();
    double mean = set.stream().mapToDouble(ChannelDraws::energy).sum() / (keep * bands);
    set.forEach(draw -> Samples.scale(draw, 0, draw.length(), (float) (1 / Math.sqrt(mean))));
    notes.add(
        "Channels come from a fixed set ("
            + (keep < draws ? "the strongest " + keep + " of " : "")
            + draws
            + " draws) scaled to unit mean energy; the intervals do not cover the choice of set.");
  }

  private static double energy(IqBuffer draw) {
    return Samples.energy(draw, 0, draw.length());
  }
}
