package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.RxBlock;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a recording, where the file itself is silent or wrong.
 *
 * @param format a SigMF datatype or {@code text}; null to take it from the file
 * @param channel which channel of a SigMF dataset or a complex matrix, counted from 1; null if it
 *     has only one
 * @param member which recording of a SigMF archive, or which array of a MATLAB or NumPy file (two,
 *     of I and of Q, with a comma between); null if it has only one
 * @param columns the columns of I and Q in a table, counted from 1; empty to find them
 * @param swapIq whether the file has Q before I
 * @param shiftQ -1, 0 or 1: each I is paired, after any swap, with the Q so many samples later
 * @param antennas how many channels of a SigMF dataset to read, from {@code channel} on
 */
public record ReadOptions(
    @Nullable String format,
    @Nullable Integer channel,
    @Nullable String member,
    List<Integer> columns,
    boolean swapIq,
    int shiftQ,
    int antennas) {
  public static final ReadOptions NONE = new ReadOptions(null, null, null, List.of(), false);

  public ReadOptions {
    if (shiftQ < -1 || shiftQ > 1) {
      throw new BadInputException("--shift-q is " + shiftQ + " but must be -1, 0 or 1");
    } else if (antennas < 1 || antennas > RxBlock.MAX_ANTENNAS) {
      throw new BadInputException(
          "--antennas is " + antennas + " but must be from 1 to " + RxBlock.MAX_ANTENNAS);
    }
  }

  public ReadOptions(
      @Nullable String format,
      @Nullable Integer channel,
      @Nullable String member,
      List<Integer> columns,
      boolean swapIq,
      int shiftQ) {
    this(format, channel, member, columns, swapIq, shiftQ, 1);
  }

  public ReadOptions(
      @Nullable String format,
      @Nullable Integer channel,
      @Nullable String member,
      List<Integer> columns,
      boolean swapIq) {
    this(format, channel, member, columns, swapIq, 0);
  }

  /** The chosen one of {@code channels}, counted from 0. */
  int channelOf(long channels) {
    int chosen = Objects.requireNonNullElse(channel, channels == 1 ? 1 : 0);
    if (chosen < 1 || chosen > channels) {
      throw new BadInputException(
          "it has " + channels + " channel(s); pass --channel with a number from 1 to " + channels);
    }
    return chosen - 1;
  }

  /** The first antenna's channel in a SigMF dataset, counted from 0. */
  int firstAntennaOf(int channels) {
    int first = Objects.requireNonNullElse(channel, 1);
    if (antennas == 1 && channel == null && channels > 1) {
      throw new BadInputException(
          "it has %d channel(s); pass --channel with a number from 1 to %d, or --antennas %d to combine them"
              .formatted(channels, channels, Math.min(channels, RxBlock.MAX_ANTENNAS)));
    } else if (antennas == 1) {
      return channelOf(channels);
    } else if (first < 1 || first > channels - antennas + 1) {
      throw new BadInputException(
          "it has %d channel(s), but %d antennas need channels %d to %d"
              .formatted(channels, antennas, first, first + antennas - 1L));
    }
    return first - 1;
  }

  /** Whether a single column of real values is to be read as I and Q in turn. */
  boolean asksForPairs() {
    return columns.equals(List.of(1, 2));
  }

  boolean asksForText() {
    return "text".equalsIgnoreCase(format) || "csv".equalsIgnoreCase(format);
  }

  @Nullable SampleFormat binaryFormat() {
    return format == null || asksForText() ? null : SampleFormat.parse(format);
  }
}
