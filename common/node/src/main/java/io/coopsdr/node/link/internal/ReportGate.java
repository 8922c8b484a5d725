package io.coopsdr.node.link.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.auth.ReportSeal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lets each relay's genuine reports through once, while they are fresh. */
final class ReportGate {
  /** A report is taken for this many turns. */
  private static final int REPORT_TURNS = 4;

  private final ReportSeal seal;
  private final int[] reportedTurns = new int[NodeId.MAX_RELAYS + 1];
  private long refused;

  ReportGate(Config config, int firstTurn) {
    seal = new ReportSeal(config);
    Arrays.fill(reportedTurns, firstTurn - 1);
  }

  /** The report in a PSDU, or null if it holds none or one that is refused. */
  @Nullable Report admit(byte[] psdu, int relays, int turnNumber) {
    if (!Report.isOne(psdu)) {
      return null;
    }
    Report report = Report.parse(psdu, seal);
    if (report == null
        || report.relayId() < 1
        || report.relayId() > relays
        || Integer.compareUnsigned(turnNumber - report.turn(), REPORT_TURNS) > 0
        || report.turn() - reportedTurns[report.relayId()] <= 0) {
      refused++;
      return null;
    }
    reportedTurns[report.relayId()] = report.turn();
    return report;
  }

  long refused() {
    return refused;
  }
}
