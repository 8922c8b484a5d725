package io.coopsdr.phy.zp;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The options of {@code sim zp}, read and checked. */
final class ZpSetup {
  private static final int MAX_GROUPS = 14;
  private static final int MAX_RELAYS = 64;

  static final List<Option> OPTIONS =
      List.of(
          new Option(
              "groups", "", "Groups of relays, each on its own band, up to 14; 1 unless --relays."),
          new Option(
              "group-size",
              "",
              "Relays in a group; by default 32 / taps, the most that fit. Size times taps may reach 160."),
          new Option(
              "relays",
              "",
              "Up to 64 relays in all, instead of --groups: they fill group by group."),
          new Option("failed", "", "Relays that stay silent, counted from 1, such as 2,5,6."),
          Option.flag("regroup", "The relays that have not failed move into the lowest groups."),
          new Option(
              "taps", "8", "Paths of each relay's channel, and the step of the shifts; up to 128."),
          Modulation.option("qpsk"),
          new Option("equalizer", "zf", "zf (the pseudo-inverse), fast-zf or mmse."),
          new Option(
              "channel",
              "rayleigh",
              "rayleigh with equal-power taps, or the UWB model cm1, cm2, cm3 or cm4."),
          new Option(
              "draws",
              "",
              "Take channels from a fixed set of this many; 1000 for UWB. Up to 20,000,"
                  + " and 4 million taps over all draws and bands."),
          new Option(
              "keep",
              "",
              "Keep only this many of the set, the strongest. The paper keeps 100 of 1000."),
          new Option("cfo", "", "Each group's carrier offset in subcarriers, such as 0.1,-0.2."),
          Option.flag("uncompensated", "The receiver ignores the carrier offsets."),
          new Option(
              "layout",
              "paper",
              "paper (128 data tones) or ecma (100, with 12 pilots, 10 guards and 6 nulls)."),
          new Option(
              "tfc",
              "5",
              "Time-frequency code, 1 to 10; 5 to 7 stay on one band. Groups rotate the"
                  + " pattern, so they never meet."),
          Option.flag(
              "time-spreading",
              "Send every symbol in two slots, each at the stated SNR, and combine them."),
          new Option(
              "overflow",
              "drop",
              "Echoes past an oversized group's block: drop them, as in the paper's equation (1);"
                  + " wrap them, as in its text; or spill them into the next block, as on the air."),
          new Option("symbols", "10", "OFDM symbols in a frame, which is one channel draw."));

  final int taps;
  final Grouping grouping;

  /** The groups that there would be if no relay had failed. */
  final int groups;

  /** The roles of the relays that send, rising. */
  final List<Integer> roles;

  final Modulation modulation;
  final Equalizer.Kind equalizer;
  final TonePlan plan;
  final TimeFrequencyCode hopping;
  final Overflow overflow;
  final int copies;
  final int symbols;
  final boolean compensated;
  private final double[] cfoSubcarriers;

  ZpSetup(Options options) {
    taps = options.integer("taps", 1, TonePlan.TONES);
    grouping =
        options.isSet("group-size")
            ? new Grouping(options.integer("group-size", 1, MAX_RELAYS), taps)
            : Grouping.efficient(taps);
    if (grouping.size() * taps > TonePlan.BLOCK) {
      throw new BadInputException(
          "%d relays of %d taps are longer than a block of %d samples; lower --group-size or --taps"
              .formatted(grouping.size(), taps, TonePlan.BLOCK));
    }
    int relays = relayCount(options, grouping);
    groups = grouping.groupsFor(relays);
    roles = liveRoles(options, relays);
    modulation = options.constant("modulation", Modulation.values());
    equalizer = options.constant("equalizer", Equalizer.Kind.values());
    plan = options.constant("layout", TonePlan.values());
    hopping = new TimeFrequencyCode(options.integer("tfc", 1, TimeFrequencyCode.COUNT));
    overflow = options.constant("overflow", Overflow.values());
    if (overflow == Overflow.SPILL && hopping.hops()) {
      throw new BadInputException("--overflow spill needs a fixed band; use --tfc 5, 6 or 7");
    }
    copies = options.flag("time-spreading") ? 2 : 1;
    symbols = options.integer("symbols", 1, 1000);
    compensated = !options.flag("uncompensated");
    cfoSubcarriers = options.isSet("cfo") ? options.numbers("cfo", -64, 64) : new double[groups];
    options.idleIf(!options.isSet("cfo"), "uncompensated", "cfo is unset");
    options.idleIf(!options.isSet("failed"), "regroup", "failed is unset");
    options.idleIf(!oversized(), "overflow", "group-size × taps fits the zero pad");
    if (cfoSubcarriers.length != groups) {
      throw new BadInputException(
          "--cfo lists %d offsets; give one for each of the %d groups"
              .formatted(cfoSubcarriers.length, groups));
    }
  }

  double cfoCyclesPerSample(int group) {
    return cfoSubcarriers[group] / TonePlan.TONES;
  }

  /** Whether some group's channel is longer than the zero pad can hold. */
  boolean oversized() {
    return roles.stream().anyMatch(role -> grouping.shift(role) + taps > TonePlan.PAD + 1);
  }

  private static int relayCount(Options options, Grouping grouping) {
    if (!options.isSet("relays")) {
      int groups = options.integerOr("groups", 1, MAX_GROUPS, 1);
      return groups * grouping.size();
    }
    if (options.isSet("groups")) {
      throw new BadInputException("--relays sets the number of groups; leave out it or --groups");
    }
    return options.integer("relays", 1, Math.min(MAX_RELAYS, MAX_GROUPS * grouping.size()));
  }

  private static List<Integer> liveRoles(Options options, int relays) {
    int[] failed = options.isSet("failed") ? options.integers("failed", 1, relays) : new int[0];
    List<Integer> live =
        IntStream.range(0, relays)
            .filter(role -> Arrays.stream(failed).noneMatch(id -> id == role + 1))
            .boxed()
            .toList();
    if (live.isEmpty()) {
      throw new BadInputException("--failed names every relay; leave at least one to send");
    }
    return options.flag("regroup") ? IntStream.range(0, live.size()).boxed().toList() : live;
  }
}
