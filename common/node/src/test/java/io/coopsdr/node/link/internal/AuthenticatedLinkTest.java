package io.coopsdr.node.link.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A file crosses a direct link as samples. On the way the test decodes frames, changes or swaps
 * them, and sends them on with a good FCS, so only {@code link.key} can tell.
 */
class AuthenticatedLinkTest {
  private static final double RATE_HZ = 500e3;
  private static final int SAMPLES = 1_000_000;
  private static final int BLOCK = 500;

  @TempDir Path folder;

  private final List<End> ends = new ArrayList<>();
  private final Random random = new Random(1);
  private final byte[] file = new byte[20_000];

  /** A node and its radio. */
  private final class End implements Radio {
    final Supervision supervision;
    final TwoWayEnd role;
    final List<byte[]> sent = new ArrayList<>();
    final IqBuffer onAir = new IqBuffer(2 * SAMPLES);
    UnaryOperator<byte[]> meddler = body -> body;
    int meddled;

    End(NodeId node, String key) throws IOException {
      Config config =
          Config.defaults()
              .set("link.two_way=true", "link.relays=0", "link.sample_rate=" + RATE_HZ)
              .set("link.rate=24", "link.frame_bytes=500", "link.key=" + key)
              .set("emulator.lockstep=true", "source.session=1")
              .set("source.send=" + folder.resolve("in"))
              .set("destination.output=" + folder.resolve("out"))
              .checked();
      supervision = new Supervision(node.name(), config);
      role = new TwoWayEnd(node, supervision, TwoWayEnd.Observer.NONE);
      role.configure(config, this);
      ends.add(this);
    }

    @Override
    public void send(IqBuffer burst, int count, long atSample) {
      List<WifiFrame> frames = new ArrayList<>();
      WifiReceiver receiver = new WifiReceiver(frames::add);
      receiver.push(new IqBuffer(BLOCK), 0, BLOCK);
      receiver.push(burst, 0, count);
      receiver.flush();
      assertThat(frames).hasSize(1);
      byte[] body = MacFrame.body(frames.get(0).psdu()).orElseThrow();
      sent.add(body);
      byte[] passed = meddler.apply(body);
      byte[] psdu = MacFrame.wrap(0, passed, 0, passed.length);
      new WifiTransmitter().transmit(frames.get(0).rate(), psdu, onAir, (int) atSample);
    }

    void hear(End other, int at) throws IOException {
      RxBlock block = new RxBlock(BLOCK);
      for (int n = 0; n < BLOCK; n++) {
        block.samples().i()[n] = other.onAir.i()[at + n] + noise();
        block.samples().q()[n] = other.onAir.q()[at + n] + noise();
      }
      block.filled(at, BLOCK);
      role.process(block, this);
    }

    private float noise() {
      return 3e-3f * (random.nextFloat() - 0.5f);
    }

    long count(String name) {
      ObjectNode status = supervision.event("status");
      role.report(status);
      return status.required(name).asLong();
    }

    @Override
    public double sampleRateHz() {
      return RATE_HZ;
    }

    @Override
    public Timing timing() {
      return new Timing(BLOCK, 0);
    }

    @Override
    public boolean receive(RxBlock block) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Counters counters() {
      return new Counters(sent.size(), 0, 0, 0, 0);
    }

    @Override
    public void close() throws IOException {
      try (supervision) {
        role.close();
      }
    }
  }

  @BeforeEach
  void writeInput() throws IOException {
    random.nextBytes(file);
    Files.write(folder.resolve("in"), file);
  }

  @AfterEach
  void closeEnds() throws IOException {
    for (End end : ends) {
      end.close();
    }
  }

  private static void run(End source, End destination) throws IOException {
    for (int at = 0; at < SAMPLES && !source.role.isDone(); at += BLOCK) {
      source.hear(destination, at);
      destination.hear(source, at);
    }
  }

  @Test
  void anotherKeyIsNeitherDeliveredNorAnswered() throws IOException {
    End source = new End(NodeId.SOURCE, "one");
    End destination = new End(NodeId.DESTINATION, "two");
    run(source, destination);
    assertThat(destination.count("frames_forged")).isPositive();
    assertThat(destination.count("frames_forged")).isGreaterThan(source.sent.size() - 3);
    assertThat(destination.sent).isEmpty();
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void changedBitsAreCountedAndTheFileIsWhole(boolean forward) throws IOException {
    assertRefused(
        forward,
        "frames_forged",
        sent -> {
          byte[] body = sent.get(sent.size() - 1).clone();
          // The first byte tells a frame of this link from any other, before the key is tried.
          body[1 + random.nextInt(body.length - 1)] ^= (byte) (1 << random.nextInt(8));
          return List.of(body);
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void repeatedFramesAreCountedAndTheFileIsWhole(boolean forward) throws IOException {
    assertRefused(forward, "frames_replayed", sent -> sent.subList(0, sent.size() - 1));
  }

  /** Swaps a few frames of one direction for the last fitting one that {@code swaps} offers. */
  private void assertRefused(boolean forward, String counter, UnaryOperator<List<byte[]>> swaps)
      throws IOException {
    End source = new End(NodeId.SOURCE, "same");
    End destination = new End(NodeId.DESTINATION, "same");
    End sender = forward ? source : destination;
    End listener = forward ? destination : source;
    sender.meddler =
        body -> {
          boolean ending = Files.exists(folder.resolve("out"));
          if (sender.sent.size() < 4
              || sender.sent.size() % 2 == 0
              || sender.meddled == 3
              || ending) {
            return body;
          }
          byte[] swap =
              swaps.apply(sender.sent).stream()
                  .filter(each -> each.length <= body.length)
                  .reduce((earlier, later) -> later)
                  .orElse(null);
          sender.meddled += swap == null ? 0 : 1;
          return swap == null ? body : swap;
        };
    run(source, destination);
    assertThat(listener.count(counter)).isEqualTo(sender.meddled).isPositive();
    assertThat(folder.resolve("out")).hasBinaryContent(file);
  }

  @Test
  void aRecordingGivesANewDestinationNothing() throws IOException {
    End source = new End(NodeId.SOURCE, "same");
    run(source, new End(NodeId.DESTINATION, "same"));
    assertThat(folder.resolve("out")).hasBinaryContent(file);
    Files.delete(folder.resolve("out"));
    End restarted = new End(NodeId.DESTINATION, "same");
    for (int at = 0; at < SAMPLES; at += BLOCK) {
      restarted.hear(source, at);
    }
    assertThat(restarted.count("frames_unproven")).isEqualTo(source.sent.size());
    assertThat(restarted.count("bytes_delivered")).isZero();
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
