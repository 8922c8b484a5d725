package io.coopsdr.node.link.internal;

import io.coopsdr.node.internal.auth.ReportSeal;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a relay tells the source once a turn. It is a whole PSDU, whose first byte names a version
 * of 802.11 that other stations discard.
 *
 * @param lateBursts how many of its bursts were late, modulo 256
 */
record Report(int relayId, int turn, int lateBursts, List<Reading> readings) {
  static final WifiRate RATE = WifiRate.MBPS_6;

  private static final byte VERSION_AND_TYPE = 0x2b;
  private static final int FCS_BYTES = 4;
  private static final int MOST_BODY_BYTES = 7 + Reading.listBytes(1);

  static int mostBytes(ReportSeal seal) {
    return MOST_BODY_BYTES + seal.bytes() + FCS_BYTES;
  }

  static boolean isOne(byte[] psdu) {
    return psdu.length > FCS_BYTES && psdu[0] == VERSION_AND_TYPE;
  }

  /** The report in a PSDU whose FCS has passed, or null if there is none with a true seal. */
  static @Nullable Report parse(byte[] psdu, ReportSeal seal) {
    byte[] body = isOne(psdu) ? seal.open(Arrays.copyOf(psdu, psdu.length - FCS_BYTES)) : null;
    if (body == null || body.length == 0) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(body).position(1);
    try {
      return new Report(in.get(), in.getInt(), in.get() & 255, Reading.readAll(in, 1));
    } catch (BufferUnderflowException malformed) {
      return null;
    }
  }

  /** The SNR at which the relay last heard the sender of one direction. */
  Optional<Double> latestDb(boolean forward) {
    return readings.stream()
        .filter(reading -> reading.forward() == forward)
        .map(reading -> reading.snrDb().get(0))
        .reduce((earlier, later) -> later);
  }

  byte[] toPsdu(ReportSeal seal) {
    ByteBuffer out = ByteBuffer.allocate(MOST_BODY_BYTES);
    out.put(VERSION_AND_TYPE).put((byte) relayId).putInt(turn).put((byte) lateBursts);
    Reading.writeAll(readings, out);
    byte[] sealed = seal.append(Arrays.copyOf(out.array(), out.position()));
    byte[] psdu = Arrays.copyOf(sealed, sealed.length + FCS_BYTES);
    MacFrame.seal(psdu);
    return psdu;
  }
}
