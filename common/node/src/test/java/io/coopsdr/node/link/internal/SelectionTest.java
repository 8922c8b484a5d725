package io.coopsdr.node.link.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Fading;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Selection on slow Rayleigh fades, against the outage of a choice that knows every link. */
class SelectionTest {
  /** What the two hops need together on paper: 2.6 dB and 3 dB. */
  private static final double THRESHOLDS = 1.82 + 2;

  private static final double DOPPLER_HZ = 0.25;

  private static double frameErrorRate(int relays, double meanDb, boolean returnFades)
      throws IOException {
    PaperLink link =
        new PaperLink(
            1,
            "relay.strategy=select",
            "link.relays=" + relays,
            "link.frame_bytes=256",
            "link.rate=12",
            "link.mode=0",
            "schedule.lead=8ms");
    DelayProfile flat = new DelayProfile(new double[1], new double[1]);
    Map<List<NodeId>, Fading> fades = new HashMap<>();
    double[] i = new double[1], q = new double[1];
    link.channel =
        (from, to, now) -> {
          if (!returnFades && (from.equals(NodeId.DESTINATION) || to.equals(NodeId.SOURCE))) {
            return 30;
          }
          fades
              .computeIfAbsent(
                  List.of(from, to),
                  key -> flat.doppler(link.random.split(), 0, DOPPLER_HZ / PaperLink.RATE_HZ))
              .gainsAt(now * PaperLink.RATE_HZ, i, q);
          return meanDb + 10 * Math.log10(i[0] * i[0] + q[0] * q[0]);
        };
    link.source = link.newEnd(NodeId.SOURCE, 10_000_000, 200);
    link.run(50 / DOPPLER_HZ);
    JsonNode status = link.source.status();
    double lost = status.get("retransmissions").asDouble();

    return lost / (lost + status.get("frames_acknowledged").asDouble());
  }

  private static double outage(int relays, double meanDb) {
    return Math.pow(1 - Math.exp(-THRESHOLDS / Math.pow(10, meanDb / 10)), relays);
  }

  /** The reports are three turns of 32 ms old, and a search follows each outage. */
  @ParameterizedTest
  @CsvSource({"2, 12, 1.5, false", "4, 8, 1.5, false", "4, 12, 3.5, true"})
  void theLossIsCloseToOutageTheory(int relays, double meanDb, double behindDb, boolean returnFades)
      throws IOException {
    double rate = frameErrorRate(relays, meanDb, returnFades);
    assertTrue(
        rate > outage(relays, meanDb + 1) && rate < outage(relays, meanDb - behindDb),
        rate + " for " + outage(relays, meanDb));
  }
}
