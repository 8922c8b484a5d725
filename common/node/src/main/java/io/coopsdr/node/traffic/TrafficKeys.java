package io.coopsdr.node.traffic;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.internal.WorkerThreads;
import io.coopsdr.node.internal.net.Addresses;
import io.coopsdr.node.internal.net.NetworkKeys;
import io.coopsdr.node.link.internal.Ports;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputTarget;
import io.coopsdr.radio.RxBlock;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;

/** The {@code [source]} and {@code [destination]} tables. */
public final class TrafficKeys {
  private static final Idle TWO_WAY = at -> Idle.when(LinkKeys.TWO_WAY, on -> on).reason(at);

  public static final Key<Path> SEND =
      Key.path(
          "source.send",
          "The file to send, or - for standard input. Without any input, the test pattern is sent.");
  static final Key<InetSocketAddress> UDP_IN =
      Addresses.key(
          "source.udp", "Where to listen for datagrams to send. A port alone means loopback.");
  public static final Key<Long> FRAMES =
      Key.count(
              "source.frames",
              "",
              Quantity.NUMBER,
              0,
              Integer.MAX_VALUE,
              "Stop after this many frames; 0 means never. Unset, only the demo's test pattern stops.")
          .idleIf(
              Idle.when(
                  at ->
                      TWO_WAY.holds(at)
                          && (Traffic.hasInput(at.config()) || Ports.any(at.config())),
                  "a two-way link counts only the test pattern's frames"));
  private static final Idle PATTERN =
      Idle.when(
          at -> at.runs(NodeId.SOURCE) && !Traffic.hasInput(at.config()),
          "source.send is unset, so the test pattern is sent");
  private static final Idle FILE = Idle.when(SEND, path -> !OutputTarget.isStandardStream(path));
  private static final Idle PIPE = Idle.when(SEND, OutputTarget::isStandardStream);
  private static final Idle DATAGRAMS = Idle.when(UDP_IN, any -> true);

  static final Key<Double> REPAIR =
      Key.quantity(
              "source.repair", "0.5", Quantity.NUMBER, 0, 1, "Repair frames for each data frame.")
          .idleIf(TWO_WAY)
          .idleIf(PATTERN);
  static final Key<Integer> PASSES =
      Key.integer(
              "source.passes",
              "1",
              1,
              100_000,
              "How often a file is sent, for a bad link or a destination that joins late.")
          .idleIf(TWO_WAY)
          .idleIf(PATTERN)
          .idleIf(PIPE)
          .idleIf(DATAGRAMS);
  static final Key<Long> QUEUE =
      Key.count(
              "source.queue",
              "256 kB",
              Quantity.BYTES,
              70_000,
              16_000_000,
              "How much input may wait before a pipe is slowed or datagrams are dropped.")
          .idleIf(PATTERN)
          .idleIf(FILE);
  public static final Key<Long> SESSION =
      Key.count(
              "source.session",
              "",
              Quantity.NUMBER,
              0,
              0xffff_ffffL,
              "A fixed session number, for repeatable runs. Unset, each start draws a new one.")
          .idleIf(
              Idle.when(
                  at -> TWO_WAY.holds(at) && !at.config().get(EmulatorKeys.LOCKSTEP),
                  "a two-way link must tell a restart, unless it runs in lockstep"));

  static final Key<Path> OUTPUT =
      Key.path(
          "destination.output",
          "The file to write, a folder to save it in under its own name, or - for standard output.");
  static final Key<InetSocketAddress> UDP_OUT =
      Addresses.key("destination.udp", "Where to send the datagrams. A port alone means loopback.");
  private static final Idle NO_OUTPUT =
      Idle.when(
          at -> at.runs(NodeId.DESTINATION) && !Traffic.hasOutput(at.config()),
          "destination.output is unset");

  static final Key<Boolean> FORCE =
      Key.flag("destination.force", false, "Replace an output file that already exists.")
          .idleIf(NO_OUTPUT)
          .idleIf(UDP_OUT, any -> true)
          .idleIf(OUTPUT, OutputTarget::isStandardStream);
  static final Key<Boolean> SKIP_GAPS =
      Key.flag(
              "destination.skip_gaps",
              false,
              "Go on past a hole in a piped stream, as suits video, instead of failing there.")
          .idleIf(TWO_WAY)
          .idleIf(NO_OUTPUT)
          .idleIf(FILE)
          .idleIf(DATAGRAMS);
  public static final Key<Boolean> STAY =
      Key.flag(
          "destination.stay", false, "Wait for the next transfer instead of ending after one.");
  public static final Key<Boolean> AWAIT_END =
      Key.flag(
              "destination.await_end",
              false,
              "Listen on after a file is whole, so as to count all of its frames. The demo does.")
          .idleIf(TWO_WAY)
          .idleIf(NO_OUTPUT)
          .idleIf(DATAGRAMS)
          .presetTo("true");
  public static final Key<Double> TIMEOUT =
      Key.quantity(
              "destination.timeout",
              "20 s",
              Quantity.SECONDS,
              0.1,
              86_400,
              "Give a transfer up when no frame has come for this long. Datagrams wait for ever.")
          .idleIf(DATAGRAMS)
          .presetTo("24 h");
  public static final Key<Boolean> DIRECT_PATH =
      Key.flag(
              "destination.direct_path",
              false,
              "Also listen to the source, and combine what is heard with the relays' bursts.")
          .idleIf(TWO_WAY)
          .idleIf(LinkKeys.RELAYS, relays -> relays == 0)
          .idleIf(ChannelKeys::whyNoDirectLink);
  public static final Key<Integer> ANTENNAS =
      Key.integer(
          "destination.antennas",
          "1",
          1,
          RxBlock.MAX_ANTENNAS,
          "Receive antennas to combine: the channels of a radio or of a SigMF recording.");

  public static final Key<Integer> THREADS =
      Key.integer(
              "destination.threads",
              "",
              1,
              WorkerThreads.MAX_COUNT,
              "Threads that decode. Unset, a one-way link in real time has one for each core, up to 4, and others have 1.")
          .idleIf(RelayKeys.STRATEGY, strategy -> strategy == RelayKeys.Strategy.AMPLIFY);

  public static final Section SOURCE_SECTION =
      new Section(
          "What the source sends",
          List.of(
              SEND,
              UDP_IN,
              NetworkKeys.TCP_IN,
              NetworkKeys.SOURCE_TUN,
              FRAMES,
              REPAIR,
              PASSES,
              QUEUE,
              SESSION),
          config -> {
            checkOnlyOne(config, SEND, UDP_IN);
            NetworkKeys.check(config);
          });
  public static final Section DESTINATION_SECTION =
      new Section(
          "What the destination does with it",
          List.of(
              OUTPUT,
              UDP_OUT,
              NetworkKeys.TCP_OUT,
              NetworkKeys.DESTINATION_TUN,
              FORCE,
              SKIP_GAPS,
              STAY,
              AWAIT_END,
              TIMEOUT,
              DIRECT_PATH,
              ANTENNAS,
              THREADS),
          config -> checkOnlyOne(config, OUTPUT, UDP_OUT));

  private TrafficKeys() {}

  private static void checkOnlyOne(Config config, Key<?> one, Key<?> other) {
    if (config.find(one).isPresent() && config.find(other).isPresent()) {
      throw new BadInputException(one + " and " + other + " are both set; keep one");
    }
  }
}
