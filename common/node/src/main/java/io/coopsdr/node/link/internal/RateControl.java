package io.coopsdr.node.link.internal;

import io.coopsdr.node.config.Config;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Chooses, for one direction, the setting that is expected to carry the most in its air time. */
final class RateControl {
  /** The setting of full frames changes only for one that promises this much more. */
  private static final double HYSTERESIS = 1.02;

  /** A lost frame makes its packets wait, which is worth this much air time to a short queue. */
  private static final double WAIT_SECONDS = 0.05;

  /** A lost frame holds up all behind it, which costs TCP about this much air time. */
  private static final double STALL_SECONDS = 0.04;

  /** Below this chance the forecast means little, and the slowest setting is taken. */
  private static final double HOPELESS = 0.03;

  /**
   * The frames of a selected relay fail together, and take with them the grant for the feedback
   * that would select another. So a loss counts this many times.
   */
  private static final int SELECTING_CAUTION = 10;

  /** A relay is selected near the top of its fade, so it tends to do worse than it was measured. */
  private static final double SELECTING_MARGIN_DB = 4;

  private static final int SHORT_FRAME_BYTES = 200;

  /** How far down the ladders an anchor is: about 8 dB. */
  private static final int ANCHOR_RATE_STEPS = 3;

  private static final int ANCHOR_MODE_STEPS = 5;

  /** Short frames pay little for a margin against a wrong forecast. */
  private static final double SHORT_MARGIN_DB = 2;

  private final AirTimes times;
  private final Ladders ladders;
  private final Outlook outlook;
  private final IntSupplier choice;
  private final long stallSamples;
  private final List<Option> options = new ArrayList<>();
  private double[][] shortChances = new double[0][0];
  private Setting full;

  /** A setting, with the chance that a frame of its full length arrives. */
  private record Option(Setting setting, int rateIndex, int modeIndex, double chance) {}

  /**
   * @param choice gives the mask of the relays that are to answer
   */
  RateControl(Config config, AirTimes times, Outlook outlook, IntSupplier choice) {
    this.times = times;
    this.outlook = outlook;
    stallSamples = Ports.any(config) ? times.samples(STALL_SECONDS) : 0;
    ladders = Ladders.of(config);
    this.choice = choice;
    full = slowest();
    update(0, 0);
  }

  /** The setting for a link that is not known to work. */
  Setting slowest() {
    return new Setting(
        ladders.rates().get(0),
        ladders.modes().get(0),
        ladders.lengths().get(0),
        choice.getAsInt());
  }

  /** Takes in the latest readings, for frames with this many bytes that are not data. */
  void update(double cautionDb, int overheadBytes) {
    int speakers = choice.getAsInt();
    Outlook.Chances chances =
        outlook.chances(speakers, cautionDb + (times.selects() ? SELECTING_MARGIN_DB : 0));
    shortChances = chances.of(ladders, SHORT_FRAME_BYTES, SHORT_MARGIN_DB);
    options.clear();
    for (int length : ladders.lengths()) {
      double[][] table = chances.of(ladders, length, 0);
      for (int r = 0; r < table.length; r++) {
        for (int m = 0; m < table[r].length; m++) {
          Setting setting =
              new Setting(ladders.rates().get(r), ladders.modes().get(m), length, speakers);
          if (table[r][m] > HOPELESS) {
            options.add(new Option(shortened(setting), r, m, table[r][m]));
          }
        }
      }
    }
    Setting last = full;
    full = slowest();
    double best = 0;
    for (Option option : options) {
      Setting setting = option.setting();
      double samples = airSamples(setting) + (1 - option.chance()) * stallSamples;
      double worth = credit(option.chance()) * (setting.frameBytes() - overheadBytes) / samples;
      worth *= setting.equals(last) ? HYSTERESIS : 1;
      if (worth > best) {
        best = worth;
        full = setting;
      }
    }
  }

  /** A slow frame is cut, so that a turn stays short. */
  private Setting shortened(Setting setting) {
    long longest =
        Math.max(
            times.frameSamples(setting),
            times.relays() == 0 ? 0 : times.burstSamples(setting.mode(), setting.frameBytes()));
    if (ladders.lengths().size() == 1 || longest <= AirTimes.LONGEST_BURST_SAMPLES) {
      return setting;
    }
    long bytes = (long) setting.frameBytes() * AirTimes.LONGEST_BURST_SAMPLES / longest;
    return setting.withBytes((int) Math.max(ladders.lengths().get(0), bytes * 31 / 32));
  }

  private double credit(double chance) {
    return times.selects() ? Math.pow(chance, SELECTING_CAUTION) : chance;
  }

  private long airSamples(Setting setting) {
    return times.frameSamples(setting) + times.answerSamples(setting);
  }

  /**
   * The setting of an empty frame that gets the grant through when those of this setting all fail,
   * or null if they are unlikely to. Without it, a wrong choice would silence its own correction.
   */
  @Nullable Setting anchor(Setting frames, int overheadBytes) {
    int rate = Math.max(0, ladders.rates().indexOf(frames.rate()) - ANCHOR_RATE_STEPS);
    int mode = Math.max(0, ladders.modes().indexOf(frames.mode()) - ANCHOR_MODE_STEPS);
    Setting anchor =
        new Setting(
            ladders.rates().get(rate), ladders.modes().get(mode), overheadBytes, frames.speakers());
    boolean helps = outlook.isPersistent() && !anchor.equals(frames.withBytes(overheadBytes));
    return helps && !times.selects() ? anchor : null;
  }

  /** Whether the user has left it no rate and no mode to choose. */
  boolean isFixed() {
    return ladders.rates().size() == 1 && ladders.modes().size() == 1;
  }

  /** The setting of full frames. */
  Setting full() {
    return full;
  }

  /**
   * The setting for windows that were laid out on older readings. A change of one phase leaves air
   * unused in the other, so it may be better put off until the next turn.
   */
  Setting chooseFor(Turn turn, long dataBytes, int overheadBytes) {
    Setting chosen = choose(dataBytes, overheadBytes);
    if (dataBytes <= 2L * full.frameBytes()) {
      return chosen;
    }
    double best = 0;
    for (Option option : options) {
      Setting setting = option.setting();
      double frames = (double) (turn.framesEnd() - turn.start()) / times.frameSamples(setting);
      if (times.relays() > 0) {
        frames =
            Math.min(
                frames,
                (double) (turn.reportsStart() - turn.answersStart())
                    / times.answerSamples(setting));
      }
      double air = (double) airSamples(setting);
      double bytes = Math.min((double) dataBytes, frames * (setting.frameBytes() - overheadBytes));
      double worth =
          credit(option.chance()) * bytes * air / (air + (1 - option.chance()) * stallSamples);
      worth *= setting.equals(full) ? HYSTERESIS : 1;
      if (worth > best) {
        best = worth;
        chosen = setting;
      }
    }
    return chosen;
  }

  /** The setting for this much data, which is the more careful the less there is. */
  Setting choose(long dataBytes, int overheadBytes) {
    if (dataBytes > 2L * full.frameBytes()) {
      return full;
    }
    Setting chosen = slowest();
    double best = 0;
    for (Option option : options) {
      Batch batch = Batch.of(option.setting(), dataBytes, overheadBytes);
      double chance =
          batch.setting().frameBytes() <= 2 * SHORT_FRAME_BYTES
              ? shortChances[option.rateIndex()][option.modeIndex()]
              : option.chance();
      double samples = batch.frames() * airSamples(batch.setting()) + times.samples(WAIT_SECONDS);
      samples += batch.frames() * (1 - chance) * stallSamples;
      if (credit(chance) / samples > best) {
        best = credit(chance) / samples;
        chosen = option.setting();
      }
    }
    return chosen;
  }
}
