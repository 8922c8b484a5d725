package io.coopsdr.radio.hackrf;

import com.sun.jna.Native;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A radio's board and firmware, and what is known to be wrong with them.
 *
 * @param version a release such as 2022.09.1, or any text on a build from source
 * @param api the version of its USB requests
 */
record Firmware(int boardId, String version, int api) {
  /** Sample counters and safe underruns: release 2022.09.1. */
  private static final int NEEDED_API = 0x0106;

  private static final int API_OF_2026 = 0x0109;
  private static final int PRO = 5;

  static Firmware of(Unit unit) throws IOException {
    byte[] board = new byte[1];
    byte[] text = new byte[64];
    short[] api = new short[1];
    unit.call("name its board", (lib, dev) -> lib.boardIdRead(dev, board));
    unit.call(
        "give its version",
        (lib, dev) -> lib.versionStringRead(dev, text, (byte) (text.length - 1)));
    unit.call("give its version", (lib, dev) -> lib.usbApiVersionRead(dev, api));
    return new Firmware(Byte.toUnsignedInt(board[0]), Native.toString(text), api[0]);
  }

  /** The library's own names will not do: one that is older than a board calls it unknown. */
  String board() {
    return switch (boardId) {
      case 1 -> "Jawbreaker";
      case 2 -> "HackRF One";
      case 3 -> "rad1o";
      case 4 -> "HackRF One r9";
      case PRO -> "HackRF Pro";
      default -> "unknown board " + boardId;
    };
  }

  /** Why it cannot be used, and the cure; empty if it can. */
  String problem() {
    return api >= NEEDED_API
        ? ""
        : "has firmware "
            + version
            + ", which cannot count samples or end a burst cleanly;"
            + " install 2022.09.1 or later with hackrf_spiflash";
  }

  /** The faults with which it can still be used. */
  List<String> knownFaults() {
    List<String> faults = new ArrayList<>();
    if (isRelease("2026.01.1") || isRelease("2026.01.2")) {
      faults.add(
          "can fail to lock its mixer, and is then off frequency and drifts;"
              + " install 2026.01.3 or later with hackrf_spiflash");
    }
    if (receivesWithOffset() && (isRelease("2026.01.2") || isRelease("2026.01.3"))) {
      faults.add(
          "transmits about 8 MHz off after it has received on the same frequency. coopsdr forces"
              + " a retune, which has not been tried on a real Pro: check the first burst on a cable");
    }
    return List.copyOf(faults);
  }

  private boolean isRelease(String release) {
    return version.matches(".*\\Q" + release + "\\E(\\D.*)?");
  }

  /** A Pro's oscillator lies megahertz off while it receives, and on the carrier while it sends. */
  boolean receivesWithOffset() {
    return boardId == PRO;
  }

  /**
   * Releases 2026.01.2 and .3 skip a tuning to the frequency that was last applied, even if the
   * direction, the rate or the clock has changed. Builds from source do not say whether they do.
   */
  boolean maySkipTuning() {
    return api >= API_OF_2026 || boardId == PRO;
  }
}
