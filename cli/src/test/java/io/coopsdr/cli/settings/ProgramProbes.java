package io.coopsdr.cli.settings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.internal.TwoWayEnd;
import io.coopsdr.node.run.NodeCommand;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.Feed;
import io.coopsdr.node.traffic.Sink;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.relay.RelayCommand;
import io.coopsdr.rx.DestinationCommand;
import io.coopsdr.tx.SourceCommand;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** The probes that run the node programs or their traffic. */
final class ProgramProbes {
  private ProgramProbes() {}

  /** A whole emulated link; it sees each frame as the destination reports it. */
  static void link(Config config, Peers peers, List<Object> seen) throws IOException {
    Demo.runOnThreads(
        config,
        link ->
            link.listen(
                event -> {
                  if (event.path("event").asText().equals("frame")) {
                    seen.add(event);
                  }
                }));
  }

  /** The source into a recording, and then the destination from it. */
  static void inTurn(Config config, Peers peers, List<Object> seen) throws IOException {
    for (NodeCommand node : List.of(new SourceCommand(), new DestinationCommand())) {
      try (Supervision supervision = new Supervision("node", config.checked())) {
        supervision.listen(
            event -> {
              if (event.path("event").asText().equals("summary")) {
                seen.add(
                    event
                        .deepCopy()
                        .retain("seconds", "frames_sent", "frames_delivered", "threads"));
              }
            });
        node.run(supervision);
      }
    }
  }

  /** One end by itself; it sees which network ports the end reports on. */
  static void ports(Config config, NodeId end, List<Object> seen) throws IOException {
    try (Supervision supervision = new Supervision(end.name(), config.checked());
        TwoWayEnd role = new TwoWayEnd(end, supervision, TwoWayEnd.Observer.NONE)) {
      ObjectNode status = supervision.event("status");
      role.report(status);
      seen.add(status.retain("tcp_connections", "ip_packets_sent"));
    }
  }

  /** Counts the frames that a relay rehearses of each scheme. */
  static void rehearsal(Config config, Peers peers, List<Object> seen) throws IOException {
    Map<String, Integer> frames = new TreeMap<>();
    RelayCommand relay =
        new RelayCommand(1) {
          @Override
          protected Role newRole(Supervision supervision) {
            return new Counting(super.newRole(supervision), frames);
          }
        };
    try (Supervision supervision = new Supervision("relay1", config)) {
      relay.run(supervision);
    }
    seen.add(frames);
  }

  private record Counting(Role real, Map<String, Integer> frames) implements Role {
    @Override
    public Runnable rehearsal(Config config) {
      String scheme = config.get(LinkKeys.SCHEME).name();
      return () -> frames.merge(scheme, 1, Integer::sum);
    }

    @Override
    public int fewestRehearsals(Config config) {
      return real.fewestRehearsals(config);
    }

    @Override
    public void configure(Config config, Radio radio) {}

    @Override
    public void process(RxBlock block, Radio radio) {}

    @Override
    public void report(ObjectNode status) {}
  }

  /** An endless pipe: how far it is read ahead, and what becomes of it when a frame is lost. */
  static void pipe(Config config, Peers peers, List<Object> seen) throws Exception {
    InputStream real = System.in;
    Endless input = new Endless();
    System.setIn(input);
    try (Feed feed = Traffic.feed(config)) {
      seen.add(feed.type());
      if (feed.type() != LinkFrame.Type.STREAM) {
        return;
      }
      seen.add(input.bytesReadWhenFull());
      try (Sink sink = Traffic.sink(config, feed.type()).orElse(null)) {
        for (int sequence = 0; sink != null && sequence < 60; sequence++) {
          LinkFrame frame = new LinkFrame(feed.type(), 1, sequence, feed.next());
          if (sequence != 20) {
            sink.accept(frame);
          }
        }
        if (sink != null) {
          sink.accept(
              new LinkFrame(LinkFrame.Type.END, 1, 60, ByteBuffer.allocate(4).putInt(60).array()));
        }
      } catch (IOException hole) {
        seen.add(hole.getMessage());
      }
      seen.add(peers.gotDatagrams());
    } finally {
      System.setIn(real);
    }
  }

  private static final class Endless extends InputStream {
    private final CompletableFuture<Thread> reader = new CompletableFuture<>();
    private final AtomicLong count = new AtomicLong();

    @Override
    public int read() {
      throw new UnsupportedOperationException();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
      reader.complete(Thread.currentThread());
      Arrays.fill(bytes, offset, offset + length, (byte) count.addAndGet(length));
      return length;
    }

    long bytesReadWhenFull() throws InterruptedException {
      while (reader.join().getState() != Thread.State.WAITING) {
        Thread.sleep(1);
      }
      return count.get();
    }
  }
}
