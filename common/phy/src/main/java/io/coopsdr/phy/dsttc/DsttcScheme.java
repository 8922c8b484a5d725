package io.coopsdr.phy.dsttc;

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
 * Zhong, Zhu and Nallanathan, "Distributed Space-Time Trellis Code for Asynchronous Cooperative
 * Communications under Frequency-Selective Channels".
 */
public final class DsttcScheme implements Scheme {
  @Override
  public String name() {
    return "dsttc";
  }

  @Override
  public String title() {
    return "Distributed space-time trellis code, on a single carrier";
  }

  @Override
  public int airId() {
    return 2;
  }

  @Override
  public int maxRelays() {
    return 4;
  }

  @Override
  public List<Option> modelOptions() {
    return ModelSettings.OPTIONS;
  }

  @Override
  public LinkModel model(Options options) {
    return new DsttcModel(new ModelSettings(options));
  }

  @Override
  public List<Figure> figures() {
    return DsttcFigures.ALL;
  }

  @Override
  public List<Option> airOptions() {
    return AirSettings.OPTIONS;
  }

  @Override
  public AirCode airCode(int relays, Options options) {
    return new DsttcAirCode(AirSettings.of(relays, options), LaneKernels.best());
  }

  @Override
  public List<Mode> modes() {
    return List.of(
        new Mode(1, Constellation.BPSK, CodeRate.R1_4),
        new Mode(2, Constellation.BPSK, CodeRate.R1_3),
        new Mode(3, Constellation.BPSK, CodeRate.R1_2),
        new Mode(4, Constellation.BPSK, CodeRate.R2_3),
        new Mode(5, Constellation.BPSK, CodeRate.R3_4),
        new Mode(6, Constellation.QPSK, CodeRate.R1_2),
        new Mode(7, Constellation.QPSK, CodeRate.R2_3),
        new Mode(8, Constellation.QPSK, CodeRate.R3_4),
        new Mode(9, Constellation.QPSK, CodeRate.R5_6));
  }

  @Override
  public AirCode airCode(int relays, Options options, Constellation modulation) {
    options.fixedByMode("generators", "feedback");
    return new DsttcAirCode(AirSettings.ofMode(relays, options, modulation), LaneKernels.best());
  }
}
