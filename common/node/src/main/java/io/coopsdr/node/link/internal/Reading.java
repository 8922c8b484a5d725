package io.coopsdr.node.link.internal;

import io.coopsdr.phy.wifi.WifiRate;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What a receiver made of one frame.
 *
 * @param format the phase I rate's place among the eight, or the phase II mode
 * @param snrDb one value in phase I; in phase II one for each relay, {@link #UNHEARD} if it was not
 *     found
 */
record Reading(boolean forward, boolean ok, int format, int frameBytes, List<Double> snrDb) {
  static final double UNHEARD = Double.NEGATIVE_INFINITY;

  /** A report or a frame carries no more than this many, the latest. */
  static final int MOST = 8;

  private static final int LENGTH_STEP_BYTES = 16;
  private static final double LOWEST_DB = -20;
  private static final double STEP_DB = 0.25;

  static Reading ofPhaseOne(boolean forward, boolean ok, WifiRate rate, int bytes, double snrDb) {
    return new Reading(forward, ok, Ladders.RATES.indexOf(rate), bytes, List.of(snrDb));
  }

  static int listBytes(int width) {
    return 1 + MOST * (2 + width);
  }

  /** Adds a reading to those that wait to be sent. */
  static void keep(Reading reading, List<Reading> waiting) {
    if (waiting.size() == MOST) {
      waiting.remove(0);
    }
    waiting.add(reading);
  }

  static void writeAll(List<Reading> readings, ByteBuffer out) {
    out.put((byte) readings.size());
    for (Reading one : readings) {
      out.put((byte) ((one.forward ? 0 : 0x80) | (one.ok ? 0x40 : 0) | one.format));
      out.put((byte) Math.min(255, one.frameBytes / LENGTH_STEP_BYTES));
      writeDb(one.snrDb, out);
    }
  }

  static void writeDb(List<Double> snrDb, ByteBuffer out) {
    for (double db : snrDb) {
      long steps = Math.max(1, Math.min(255, Math.round((db - LOWEST_DB) / STEP_DB)));
      out.put((byte) (db == UNHEARD ? 0 : steps));
    }
  }

  static List<Double> readDb(ByteBuffer in, int count) {
    List<Double> snrDb = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      int steps = in.get() & 255;
      snrDb.add(steps == 0 ? UNHEARD : LOWEST_DB + STEP_DB * steps);
    }
    return snrDb;
  }

  static List<Reading> readAll(ByteBuffer in, int width) {
    List<Reading> readings = new ArrayList<>();
    for (int left = in.get() & 255; left > 0; left--) {
      int first = in.get();
      int bytes = (in.get() & 255) * LENGTH_STEP_BYTES + LENGTH_STEP_BYTES / 2;
      List<Double> snrDb = readDb(in, width);
      readings.add(new Reading(first >= 0, (first & 0x40) != 0, first & 0x1f, bytes, snrDb));
    }
    return readings;
  }
}
