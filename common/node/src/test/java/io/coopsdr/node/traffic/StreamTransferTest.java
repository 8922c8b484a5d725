package io.coopsdr.node.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.link.LinkFrame;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class StreamTransferTest {
  private static final int BODY_BYTES = 120;
  private static final int QUEUE_BYTES = 70_000;

  private final Random random = new Random(5);
  private final ByteArrayOutputStream pipe = new ByteArrayOutputStream();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 108, 109, 100_000})
  void aPipeSurvivesTheLossOfEveryFourthFrame(int size) throws IOException {
    byte[] content = bytes(size);
    List<LinkFrame> frames = framesOfPipe(content);
    frames.removeIf(frame -> frame.sequence() % 4 == 0 && frame.type() != LinkFrame.Type.END);
    receive(frames, toPipe(pipe, false));
    assertThat(pipe.toByteArray()).isEqualTo(content);
  }

  @Test
  void aPipeStopsAtAHoleUnlessToldToGoOn() throws IOException {
    byte[] content = bytes(30_000);
    List<LinkFrame> frames = framesOfPipe(content);
    frames.subList(120, 180).clear();
    assertThatThrownBy(() -> receive(frames, toPipe(pipe, false)))
        .hasMessageContaining("cut short");
    assertThat(content).hasSizeGreaterThan(pipe.size()).startsWith(pipe.toByteArray());
    pipe.reset();
    receive(frames, toPipe(pipe, true));
    assertThat(pipe.toByteArray()).endsWith(Arrays.copyOfRange(content, 20_000, 30_000));
  }

  @Test
  void aPipeWithoutItsEndIsAFailure() throws IOException {
    List<LinkFrame> frames = framesOfPipe(bytes(3000));
    frames.remove(frames.size() - 1);
    assertThatThrownBy(() -> receive(frames, toPipe(pipe, false)))
        .hasMessageContaining("broke off");
  }

  @Test
  void aFullDiskBehindThePipeIsReported() throws IOException {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    List<LinkFrame> frames = framesOfPipe(bytes(10));
    assertThatThrownBy(() -> receive(frames, toPipe(full, false)))
        .hasMessage("cannot write standard output: No space left on device");
  }

  @Test
  void aFastPipeIsSlowed() throws InterruptedException {
    ByteArrayInputStream input = new ByteArrayInputStream(new byte[1_000_000]);
    try (Intake intake = Intake.ofPipe(input, QUEUE_BYTES)) {
      while (input.available() > 1_000_000 - QUEUE_BYTES / 2) {
        Thread.sleep(1);
      }
      Thread.sleep(30);
      assertThat(1_000_000 - input.available()).isLessThan(QUEUE_BYTES + 2000);
      assertThat(intake.isFinished()).isFalse();
    }
  }

  @Test
  void datagramsKeepTheirBoundariesAndAnExcessIsCounted() throws IOException {
    List<String> sent = new ArrayList<>();
    Intake intake =
        Intake.ofDatagrams(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), QUEUE_BYTES);
    List<LinkFrame> frames = new ArrayList<>();
    try (StreamFeed feed = new StreamFeed(intake, BODY_BYTES, 0.5);
        DatagramSocket socket = new DatagramSocket()) {
      for (int n = 0; intake.datagramsDropped() < 3; n++) {
        byte[] datagram = bytes(n < 8 ? n * n * n : n == 8 ? 9000 : random.nextInt(400));
        socket.send(
            new DatagramPacket(
                datagram, datagram.length, InetAddress.getLoopbackAddress(), intake.port()));
        while (intake.datagramsAccepted() + intake.datagramsDropped() <= n) {
          LockSupport.parkNanos(50_000);
        }
        if (intake.datagramsAccepted() > sent.size()) {
          sent.add(HexFormat.of().formatHex(datagram));
        }
      }
      for (int slot = 0; slot < 1200; slot++) {
        frames.add(new LinkFrame(feed.type(), 0, slot, feed.next()));
      }
    }
    frames.removeIf(frame -> frame.sequence() % 4 == 1);
    assertThat(datagramsIn(frames)).isEqualTo(sent);
    frames.subList(200, 300).clear();
    List<String> survivors = datagramsIn(frames);
    assertThat(survivors).hasSizeBetween(sent.size() / 2, sent.size() - 1);
    assertThat(sent).containsSubsequence(survivors);
  }

  @Test
  void randomBodiesNeverCrashTheSinkOrPassForAWholeStream() throws IOException {
    try (StreamSink sink = toPipe(pipe, true)) {
      for (int n = 0; n < 20_000; n++) {
        byte[] body = bytes(random.nextInt(20));
        for (int k = 0; k < body.length; k++) {
          body[k] &= (byte) (k < 3 || k == 6 || k == 8 ? 0 : k == 4 ? 0x83 : 3);
        }
        var type = n % 100 == 0 ? LinkFrame.Type.END : LinkFrame.Type.STREAM;
        sink.accept(new LinkFrame(type, 0, n, body));
      }
      assertThat(sink.isComplete()).isFalse();
    }
  }

  private byte[] bytes(int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  private static List<LinkFrame> framesOfPipe(byte[] content) throws IOException {
    List<LinkFrame> frames = new ArrayList<>();
    ByteArrayInputStream input = new ByteArrayInputStream(content);
    try (StreamFeed feed = new StreamFeed(Intake.ofPipe(input, 1 << 20), BODY_BYTES, 0.5)) {
      while (input.available() > 0) {
        LockSupport.parkNanos(50_000);
      }
      while (!feed.isFinished()) {
        byte[] body = feed.next();
        if (body.length > 0) {
          frames.add(new LinkFrame(feed.type(), 0, frames.size(), body));
        }
      }
      frames.add(new LinkFrame(LinkFrame.Type.END, 0, frames.size(), feed.endBody()));
      assertThat(feed.endBody()).isEqualTo(frames.get(frames.size() - 1).body());
    }
    return frames;
  }

  private static StreamSink toPipe(OutputStream out, boolean skipGaps) throws IOException {
    return new StreamSink(new Outlet(Path.of("-"), false, out).messages(), false, skipGaps);
  }

  private static List<String> datagramsIn(List<LinkFrame> frames) throws IOException {
    List<String> datagrams = new ArrayList<>();
    Outlet.Messages collector =
        new Outlet.Messages() {
          @Override
          public void write(byte[] message) {
            datagrams.add(HexFormat.of().formatHex(message));
          }

          @Override
          public void close() {}
        };
    receive(frames, new StreamSink(collector, true, false));
    return datagrams;
  }

  private static void receive(List<LinkFrame> frames, Sink sink) throws IOException {
    try (sink) {
      for (LinkFrame frame : frames) {
        sink.accept(frame);
      }
      sink.finish();
    }
  }
}
