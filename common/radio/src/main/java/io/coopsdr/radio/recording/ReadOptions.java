package io.coopsdr.radio.recording;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a recording, where the file itself is silent or wrong.
 *
 * @param format a SigMF datatype or {@code text}; null to take it from the file
 * @param channel which channel of a SigMF dataset, counted from 1; null if it has only one
 * @param member which recording of a SigMF archive; null if it has only one
 * @param columns the columns of I and Q in a table, counted from 1; empty to find them
 * @param swapIq whether the file has Q before I
 */
public record ReadOptions(
    @Nullable String format,
    @Nullable Integer channel,
    @Nullable String member,
    List<Integer> columns,
    boolean swapIq) {
  public static final ReadOptions NONE = new ReadOptions(null, null, null, List.of(), false);

  boolean asksForText() {
    return "text".equalsIgnoreCase(format) || "csv".equalsIgnoreCase(format);
  }

  @Nullable SampleFormat binaryFormat() {
    return format == null || asksForText() ? null : SampleFormat.parse(format);
  }
}
