package io.coopsdr.cli.doctor;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.InterferenceReport;
import io.coopsdr.node.radio.HackRfBackend;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.HackRfRadio;
import io.coopsdr.radio.hackrf.InputLevel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * What a node's radio heard in a while. Levels are those of {@link InputLevel}; the SNR and the
 * offset are medians over the frames, and NaN if there were none. Interference is in words.
 */
record Hearing(
    double loudestDb,
    double quietestDb,
    double clippedShare,
    int goodFrames,
    int badFrames,
    double snrDb,
    double cfoHz,
    List<String> interference) {

  private record Heard(boolean good, double snrDb, double cfo) {}

  record Levels(double loudestDb, double quietestDb, double clippedShare) {}

  /** Listens for the source's frames and, at the destination, for the relays' too. */
  static Hearing listen(Config config, NodeId node, double seconds) throws IOException {
    try (HackRfRadio radio = HackRfRadio.receiver(HackRfBackend.settings(config, node))) {
      InputLevel level = radio.measureLevel();
      return listen(
          config,
          node,
          seconds,
          radio,
          block -> {},
          () -> new Levels(level.loudestDb(), level.quietestDb(), level.clippedShare()));
    }
  }

  /** The same on a radio whose level can be told from its blocks. */
  static Hearing listen(Config config, NodeId node, double seconds, Radio radio)
      throws IOException {
    BlockLevel level = new BlockLevel();
    return listen(config, node, seconds, radio, level::measure, level::levels);
  }

  private static Hearing listen(
      Config config,
      NodeId node,
      double seconds,
      Radio radio,
      Consumer<RxBlock> meter,
      Supplier<Levels> levels)
      throws IOException {
    List<Heard> frames = new ArrayList<>();
    List<StreamReceiver> receivers = new ArrayList<>();
    receivers.add(
        new WifiReceiver(
            frame -> frames.add(new Heard(frame.fcsOk(), frame.snrDb(), frame.cfo()))));
    if (node.equals(NodeId.DESTINATION) && config.get(LinkKeys.RELAYS) > 0) {
      receivers.add(
          new DestinationReceiver(LinkKeys.air(config), frame -> frames.add(heard(frame))));
    }
    RxBlock block = new RxBlock(1 << 15);
    long end = 0;
    for (long heard = 0;
        heard < seconds * radio.sampleRateHz() && radio.receive(block);
        heard += block.count()) {
      meter.accept(block);
      for (StreamReceiver receiver : receivers) {
        receiver.skip(block.firstSample() - end);
        receiver.push(block.samples(), 0, block.count());
      }
      end = block.endSample();
    }
    Levels level = levels.get();
    int good = (int) frames.stream().filter(Heard::good).count();
    return new Hearing(
        level.loudestDb(),
        level.quietestDb(),
        level.clippedShare(),
        good,
        frames.size() - good,
        median(frames, Heard::snrDb),
        median(frames, Heard::cfo) * radio.sampleRateHz(),
        receivers.get(0).takeInterference().stream()
            .map(found -> InterferenceReport.text(found, radio.sampleRateHz()))
            .toList());
  }

  private static Heard heard(RelayedFrame frame) {
    return new Heard(
        frame.crcOk(), frame.snrDb(), median(frame.relays(), RelayEstimate::cfoCyclesPerSample));
  }

  private static <T> double median(List<T> items, ToDoubleFunction<T> value) {
    return items.stream()
        .mapToDouble(value)
        .sorted()
        .skip(items.size() / 2)
        .findFirst()
        .orElse(Double.NaN);
  }
}
