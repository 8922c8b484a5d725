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
import org.jspecify.annotations.Nullable;

/**
 * Draws one relay's taps, of unit mean energy, on each band that it visits. UWB realisations are
 * costly, so as in the paper they come from a fixed set, of which the strongest may be kept.
 */
final class ChannelDraws {
  private static final int DEFAULT_SET = 1000;
  private static final int MAX_SET = 20_000;
  private static final long SET_SEED = 802_153;

  private static final int MAX_SET_TAPS = 4_000_000;

  private record Recipe(Optional<UwbChannel> uwb, int taps, int bands, int draws, int keep) {}

  private record FixedSet(Recipe recipe, List<IqBuffer> draws) {}

  /** Every thread builds a model of its own, and all read this one set. */
  private static @Nullable FixedSet latest;

  private final int taps;
  private final int bands;
  private final List<IqBuffer> set;
  private final List<String> notes = new ArrayList<>();

  ChannelDraws(Options options, int taps, boolean hopping) {
    this.taps = taps;
    bands = hopping ? BANDS : 1;
    String name = options.choice("channel", "rayleigh", "cm1", "cm2", "cm3", "cm4");
    Optional<UwbChannel> uwb =
        name.equals("rayleigh")
            ? Optional.empty()
            : Optional.of(UwbChannel.valueOf(name.toUpperCase(Locale.ROOT)));
    if (uwb.isPresent() || options.isSet("draws") || options.isSet("keep")) {
      int draws = options.integerOr("draws", 1, MAX_SET, DEFAULT_SET);
      int keep = options.integerOr("keep", 1, MAX_SET, draws);
      if (keep > draws) {
        throw new BadInputException(
            "cannot keep " + keep + " of " + draws + " channel draws; raise --draws");
      }
      if (draws * bands * taps > MAX_SET_TAPS) {
        throw new BadInputException(
            "the set of channels would hold over %d taps; lower --draws to %d, or --taps"
                .formatted(MAX_SET_TAPS, MAX_SET_TAPS / (bands * taps)));
      }
      set = sharedSet(new Recipe(uwb, taps, bands, draws, keep));
      notes.add(
          "Channels come from a fixed set ("
              + (keep < draws ? "the strongest " + keep + " of " : "")
              + draws
              + " draws) scaled to unit mean energy; the intervals do not cover the choice of set.");
    } else {
      set = List.of();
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
      rayleigh(random, taps, out);
    } else {
      IqBuffer chosen = set.get(random.nextInt(set.size()));
      double phase = random.nextDouble(2 * Math.PI);
      float i = (float) Math.cos(phase);
      Samples.scale(chosen, 0, i, (float) Math.sin(phase), out, 0, chosen.length());
    }
  }

  private static void rayleigh(RandomGenerator random, int taps, IqBuffer out) {
    double sigma = Math.sqrt(0.5 / taps);
    for (int n = 0; n < out.length(); n++) {
      out.i()[n] = (float) (sigma * random.nextGaussian());
      out.q()[n] = (float) (sigma * random.nextGaussian());
    }
  }

  private static synchronized List<IqBuffer> sharedSet(Recipe recipe) {
    if (latest == null || !latest.recipe().equals(recipe)) {
      latest = new FixedSet(recipe, makeSet(recipe));
    }
    return latest.draws();
  }

  private static List<IqBuffer> makeSet(Recipe recipe) {
    RandomGenerator random = new SplittableRandom(SET_SEED);
    int taps = recipe.taps();
    List<IqBuffer> set = new ArrayList<>();
    for (int d = 0; d < recipe.draws(); d++) {
      IqBuffer draw = new IqBuffer(recipe.bands() * taps);
      if (recipe.uwb().isPresent()) {
        Paths rays = recipe.uwb().get().draw(random, BAND_WIDTH_HZ);
        for (int band = 0; band < recipe.bands(); band++) {
          UwbChannel.sample(rays, TimeFrequencyCode.centerHz(band) / BAND_WIDTH_HZ, taps)
              .copyTo(0, draw, band * taps, taps);
        }
      } else {
        rayleigh(random, taps, draw);
      }
      set.add(draw);
    }
    set.sort(Comparator.comparingDouble(ChannelDraws::energy).reversed());
    set.subList(recipe.keep(), set.size()).clear();
    double mean =
        set.stream().mapToDouble(ChannelDraws::energy).sum() / (set.size() * recipe.bands());
    set.forEach(draw -> Samples.scale(draw, 0, draw.length(), (float) (1 / Math.sqrt(mean))));
    return set;
  }

  private static double energy(IqBuffer draw) {
    return Samples.energy(draw, 0, draw.length());
  }
}
