package io.coopsdr.node.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.coopsdr.node.internal.InterferenceReport;
import io.coopsdr.phy.sync.Interference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a node's receiver has found, read at fixed steps of the stream: lately, and in all. */
final class InterferenceLog {
  private static final double READING_SECONDS = 0.2;
  private static final int MAX_ENTRIES = 12;

  /** Two readings this close, in cycles per sample, are of one signal. */
  private static final double SAME_SIGNAL = 1.0 / 32;

  /**
   * A reading replaces the kept one only if it has this many times the energy. So a steady scene's
   * summary does not depend on when the run ends.
   */
  private static final double WORSE = 3;

  private final double sampleRateHz;
  private final Supplier<List<Interference>> receiver;
  private final Consumer<String> user;
  private final List<Interference> worst = new ArrayList<>();
  private List<Interference> latest = List.of();
  private long readings;

  InterferenceLog(
      double sampleRateHz, Supplier<List<Interference>> receiver, Consumer<String> user) {
    this.sampleRateHz = sampleRateHz;
    this.receiver = receiver;
    this.user = user;
  }

  /** Takes a reading if one is due after this many samples, and tells of anything new. */
  void advance(long samples) {
    long due = (long) (samples / (READING_SECONDS * sampleRateHz));
    if (due > readings) {
      readings = due;
      latest = receiver.get();
      latest.forEach(this::keep);
    }
  }

  void addLatestTo(ArrayNode entries) {
    latest.forEach(found -> entries.add(InterferenceReport.json(found, sampleRateHz)));
  }

  void addAllTo(ArrayNode entries) {
    worst.forEach(found -> entries.add(InterferenceReport.json(found, sampleRateHz)));
  }

  private void keep(Interference found) {
    for (int n = 0; n < worst.size(); n++) {
      Interference known = worst.get(n);
      if (isSame(found, known)) {
        if (found.power() * found.duty() > WORSE * known.power() * known.duty()) {
          worst.set(n, found);
        }
        return;
      }
    }
    if (worst.size() < MAX_ENTRIES) {
      worst.add(found);
      user.accept("interference: " + InterferenceReport.text(found, sampleRateHz));
    }
  }

  private static boolean isSame(Interference a, Interference b) {
    return (a.kind() == Interference.Kind.CLICKS) == (b.kind() == Interference.Kind.CLICKS)
        && Math.abs(Math.IEEEremainder(a.centre() - b.centre(), 1)) < SAME_SIGNAL;
  }
}
