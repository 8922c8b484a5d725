package io.coopsdr.phy.internal;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.scheme.CodeRate;
import io.coopsdr.phy.scheme.Mode;
import java.util.List;

/** The modes of every scheme that sends QPSK, 16-QAM and 64-QAM. */
public final class QamLadder {
  public static final List<Mode> MODES =
      List.of(
          new Mode(1, Constellation.QPSK, CodeRate.R1_4),
          new Mode(2, Constellation.QPSK, CodeRate.R1_3),
          new Mode(3, Constellation.QPSK, CodeRate.R1_2),
          new Mode(4, Constellation.QPSK, CodeRate.R2_3),
          new Mode(5, Constellation.QPSK, CodeRate.R3_4),
          new Mode(6, Constellation.QAM16, CodeRate.R1_2),
          new Mode(7, Constellation.QAM16, CodeRate.R2_3),
          new Mode(8, Constellation.QAM16, CodeRate.R3_4),
          new Mode(9, Constellation.QAM16, CodeRate.R5_6),
          new Mode(10, Constellation.QAM64, CodeRate.R2_3),
          new Mode(11, Constellation.QAM64, CodeRate.R3_4),
          new Mode(12, Constellation.QAM64, CodeRate.R5_6));

  private QamLadder() {}
}
