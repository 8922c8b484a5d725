package io.coopsdr.phy.zp;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.CodeRate;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.List;

/**
 * Xu, van Leuken, Lu and Nikookar, "Cooperative Communication with Grouped Relays for Zero-Padding
 * MB-OFDM". The relays of a group send one zero-padded block at different cyclic shifts, so their
 * channels join into one long one; each group has its own band.
 */
public final class ZpScheme implements Scheme {
  @Override
  public String name() {
    return "zp";
  }

  @Override
  public String title() {
    return "Zero-padded multi-band OFDM with grouped relays";
  }

  @Override
  public int airId() {
    return 3;
  }

  @Override
  public int maxRelays() {
    return SubBand.BANDS * AirLayout.MAX_GROUP_SIZE;
  }

  @Override
  public List<Option> modelOptions() {
    return ZpSetup.OPTIONS;
  }

  @Override
  public LinkModel model(Options options) {
    return new ZpModel(options);
  }

  @Override
  public List<Figure> figures() {
    return ZpFigures.all();
  }

  @Override
  public List<Option> airOptions() {
    return ZpAirCode.OPTIONS;
  }

  @Override
  public AirCode airCode(int relays, Options options) {
    return new ZpAirCode(relays, options);
  }

  @Override
  public List<Mode> modes() {
    return List.of(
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
  }

  @Override
  public AirCode airCode(int relays, Options options, Constellation modulation) {
    options.fixedByMode("modulation");
    return new ZpAirCode(
        relays,
        options,
        modulation == Constellation.QPSK ? Modulation.DCM : new QamPairs(modulation));
  }

  @Override
  public boolean regroups() {
    return true;
  }
}
