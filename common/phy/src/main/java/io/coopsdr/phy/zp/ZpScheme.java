package io.coopsdr.phy.zp;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.internal.QamLadder;
import io.coopsdr.phy.scheme.AirCode;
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
    return QamLadder.MODES;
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
