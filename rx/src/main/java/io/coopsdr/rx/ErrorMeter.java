package io.coopsdr.rx;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.internal.Copy;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.traffic.TestPattern;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * True bit errors against the test pattern. A frame counts once, by its last copy, and a frame that
 * was never found has no bits to count.
 */
final class ErrorMeter {
  private static final int REMEMBERED_FAILURES = 256;

  private final Map<Integer, Integer> errorsOfFailures = new LinkedHashMap<>();
  private long bits;
  private long bitErrors;
  private long undetected;

  /** Counts a copy of a full-length frame, and returns its wrong bits. */
  int add(Copy copy, int airSequence) {
    byte[] body = Arrays.copyOfRange(copy.payload(), LinkFrame.HEADER_BYTES, copy.payload().length);
    boolean known = airSequence != Copy.UNKNOWN;
    int errors = known ? TestPattern.bitErrors(airSequence, body) : TestPattern.bitErrors(body);
    Integer earlier = errorsOfFailures.remove(airSequence);
    bits += earlier == null ? 8L * body.length : 0;
    bitErrors += earlier == null ? errors : errors - earlier;
    if (copy.crcOk()) {
      undetected += errors > 0 ? 1 : 0;
    } else if (known) {
      errorsOfFailures.put(airSequence, errors);
    }
    // Sequence numbers wrap, so old failures must not meet new frames.
    if (known) {
      errorsOfFailures.keySet().removeIf(old -> (short) (airSequence - old) > REMEMBERED_FAILURES);
    }
    return errors;
  }

  /** Forgets the sequence numbers of a session that is over. */
  void newSession() {
    errorsOfFailures.clear();
  }

  void report(ObjectNode status) {
    if (bits > 0) {
      status.put("bits_compared", bits).put("bit_errors", bitErrors);
      status.put("ber", (double) bitErrors / bits).put("frames_wrongly_accepted", undetected);
    }
  }

  @Override
  public String toString() {
    return bits == 0 ? "" : ", bit error rate %.2e".formatted((double) bitErrors / bits);
  }
}
