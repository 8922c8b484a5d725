package io.coopsdr.node.traffic;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.net.Addresses;
import io.coopsdr.node.internal.net.NetworkKeys;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.internal.Ports;
import io.coopsdr.node.link.internal.Transfer;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputTarget;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens the input and the output that a configuration names. */
public final class Traffic {
  private Traffic() {}

  public static boolean readsStandardInput(Config config) {
    return config.find(TrafficKeys.SEND).filter(OutputTarget::isStandardStream).isPresent();
  }

  public static boolean writesStandardOutput(Config config) {
    return config.find(TrafficKeys.OUTPUT).filter(OutputTarget::isStandardStream).isPresent();
  }

  /** Whether the source has anything to send but the test pattern. */
  public static boolean hasInput(Config config) {
    return config.find(TrafficKeys.SEND).isPresent() || config.find(TrafficKeys.UDP_IN).isPresent();
  }

  public static boolean hasOutput(Config config) {
    return config.find(TrafficKeys.OUTPUT).isPresent()
        || config.find(TrafficKeys.UDP_OUT).isPresent();
  }

  /** Refuses a file that cannot be sent. Only the source's machine needs to have it. */
  private static void checkInput(Config config) {
    config
        .find(TrafficKeys.SEND)
        .filter(path -> !OutputTarget.isStandardStream(path))
        .ifPresent(path -> FileFeed.layoutOf(path, bodyBytes(config)));
  }

  /** Refuses an output that cannot be written, or that would replace a file. */
  public static void checkOutput(Config config) {
    outlet(config).ifPresent(outlet -> outlet.check(config.get(TrafficKeys.STAY)));
    config.find(TrafficKeys.UDP_OUT).ifPresent(Traffic::resolve);
  }

  /** Refuses an output that cannot take the input, for a program that runs both ends. */
  public static void checkBothEnds(Config config) {
    NetworkKeys.checkBothEnds(config);
    checkInput(config);
    boolean udpOut = config.find(TrafficKeys.UDP_OUT).isPresent();
    if (hasInput(config) != hasOutput(config)) {
      throw new BadInputException(
          "an input needs an output and the reverse; pass --send with --output, or --udp-in with"
              + " --udp-out");
    } else if (config.find(TrafficKeys.UDP_IN).isPresent()) {
      if (!udpOut && !writesStandardOutput(config)) {
        throw new BadInputException(
            "datagrams cannot go into a file; pass --udp-out or --output -");
      }
    } else if (udpOut && !readsStandardInput(config)) {
      throw new BadInputException(
          "a file cannot leave as datagrams; pass --output, or pipe the file into --send -");
    }
    checkOutput(config);
  }

  /** The source's traffic: a file, standard input, datagrams, or else the test pattern. */
  public static Feed feed(Config config) throws IOException {
    int bodyBytes = bodyBytes(config);
    double repair = config.get(TrafficKeys.REPAIR);
    Intake intake = intake(config);
    Path path = config.find(TrafficKeys.SEND).orElse(null);
    if (intake != null) {
      return new StreamFeed(intake, bodyBytes, repair);
    } else if (path == null) {
      return new TestPattern(bodyBytes);
    }
    return new FileFeed(path, bodyBytes, repair, config.get(TrafficKeys.PASSES));
  }

  /** The way out for a session of this type; empty if the configuration gives it none. */
  public static Optional<Sink> sink(Config config, LinkFrame.Type type) throws IOException {
    Outlet outlet = outlet(config).orElse(null);
    InetSocketAddress udp = config.find(TrafficKeys.UDP_OUT).orElse(null);
    boolean datagrams = type == LinkFrame.Type.DATAGRAMS;
    boolean skipGaps = config.get(TrafficKeys.SKIP_GAPS);
    if (type == LinkFrame.Type.FILE) {
      return outlet == null ? Optional.empty() : Optional.of(new FileSink(outlet));
    } else if (!datagrams && type != LinkFrame.Type.STREAM) {
      return Optional.empty();
    } else if (udp != null) {
      return Optional.of(new StreamSink(datagramsTo(resolve(udp)), datagrams, skipGaps));
    } else if (outlet == null || (datagrams && !outlet.isPipe())) {
      return Optional.empty();
    }
    return Optional.of(new StreamSink(outlet.messages(), datagrams, skipGaps));
  }

  /** An end's part in the transfer of a two-way link. */
  public static Transfer transfer(Config config, NodeId end, Consumer<String> say)
      throws IOException {
    if (end.equals(NodeId.DESTINATION)) {
      checkOutput(config);
      InetSocketAddress udp = config.find(TrafficKeys.UDP_OUT).orElse(null);
      return new ReceivingTransfer(
          outlet(config).orElse(null),
          udp == null ? null : datagramsTo(resolve(udp)),
          config.get(TrafficKeys.STAY),
          say);
    }
    checkInput(config);
    Intake intake = intake(config);
    Path file = intake == null ? config.find(TrafficKeys.SEND).orElse(null) : null;
    long frames = config.find(TrafficKeys.FRAMES).filter(n -> n > 0).orElse(Long.MAX_VALUE);
    return new SendingTransfer(
        file, intake, Ports.any(config) ? 0 : frames, bodyBytes(config), say);
  }

  /** The queue of datagrams or of standard input, if the source sends either. */
  private static @Nullable Intake intake(Config config) throws IOException {
    int queueBytes = config.get(TrafficKeys.QUEUE).intValue();
    InetSocketAddress udp = config.find(TrafficKeys.UDP_IN).orElse(null);
    if (udp != null) {
      return Intake.ofDatagrams(resolve(udp), queueBytes);
    }
    return readsStandardInput(config) ? Intake.ofPipe(System.in, queueBytes) : null;
  }

  private static int bodyBytes(Config config) {
    return LinkKeys.frameBytes(config) - LinkFrame.HEADER_BYTES;
  }

  private static Optional<Outlet> outlet(Config config) {
    // Unlike System.out, this stream reports a closed pipe or a full disk.
    var standardOutput = new FileOutputStream(FileDescriptor.out);
    return config
        .find(TrafficKeys.OUTPUT)
        .map(path -> new Outlet(path, config.get(TrafficKeys.FORCE), standardOutput));
  }

  private static InetSocketAddress resolve(InetSocketAddress named) {
    return Addresses.resolve(named, "UDP");
  }

  private static Outlet.Messages datagramsTo(InetSocketAddress address) throws IOException {
    DatagramSocket socket = new DatagramSocket();
    return new Outlet.Messages() {
      @Override
      public void write(byte[] message) throws IOException {
        socket.send(new DatagramPacket(message, message.length, address));
      }

      @Override
      public void close() {
        socket.close();
      }
    };
  }
}
