package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.internal.Composition;
import io.coopsdr.node.internal.SoapyKeys;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.internal.soapy.SoapyLibrary;
import io.coopsdr.radio.internal.soapy.SoapyRadio;
import io.coopsdr.radio.internal.soapy.SoapySettings;
import java.io.IOException;
import java.util.List;

/** Any radio that has a SoapySDR driver. The library is loaded only when one is opened. */
public final class SoapyBackend implements Backend {
  @Override
  public String name() {
    return SoapyKeys.BACKEND;
  }

  @Override
  public List<Section> sections() {
    return List.of(SoapyKeys.SECTION);
  }

  @Override
  public int maxAntennas() {
    return RxBlock.MAX_ANTENNAS;
  }

  @Override
  public void check(Config config, NodeId node, Use use) {
    var unused = SoapyKeys.settings(config, node, use);
  }

  @Override
  public double guardSeconds(Config config, NodeId node) {
    return whenSending(config, node).guardSeconds();
  }

  /** An end's bursts leave in one transmission, which keeps them in step. */
  @Override
  public double spreadSeconds(Config config, NodeId node) {
    return node.isRelay() && !whenSending(config, node).isTimed() ? guardSeconds(config, node) : 0;
  }

  private SoapySettings whenSending(Config config, NodeId node) {
    boolean receivesToo =
        Composition.of(config, node).listens() && config.get(Radios.BACKEND, node).equals(name());
    return SoapyKeys.settings(config, node, receivesToo ? Use.BOTH : Use.SEND);
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    return SoapyRadio.open(SoapyKeys.settings(config, node, use));
  }

  @Override
  public void switchOff(Config config, NodeId node, Use use) throws IOException {
    SoapySettings settings = SoapyKeys.settings(config, node, use);
    if (settings.consent() && settings.sender().isPresent()) {
      SoapyLibrary.load().switchOff(settings.sender().get().device());
    }
  }
}
