package io.coopsdr.radio.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.OutputName;
import io.coopsdr.radio.recording.Playback;
import io.coopsdr.radio.recording.ReadOptions;
import io.coopsdr.radio.recording.Recording;
import io.coopsdr.radio.recording.RecordingInfo;
import io.coopsdr.radio.recording.RecordingOutput;
import io.coopsdr.radio.recording.SampleFormat;
import io.coopsdr.radio.recording.SampleSink;
import io.coopsdr.radio.recording.Tuner;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

@Timeout(60)
class StreamRadiosTest {
  private static final IqBuffer BURST =
      new IqBuffer(new float[] {0.5f, 0.25f}, new float[] {-0.5f, 0});
  private static final HexFormat HEX = HexFormat.of();

  private final RxBlock block = new RxBlock(3);

  private List<Float> receive(Radio radio, int samples) throws IOException {
    List<Float> values = new ArrayList<>();
    while (values.size() < 2 * samples && radio.receive(block)) {
      for (int n = 0; n < block.count(); n++) {
        values.addAll(List.of(block.samples().i()[n], block.samples().q()[n]));
      }
    }
    return values;
  }

  /** JeroMQ, unlike GNU Radio's libzmq, loses what it queued on a connection that is redialled. */
  private static Semaphore handshakes(ZMQ.Socket socket) {
    Semaphore handshakes = new Semaphore(0);
    socket.setHandshakeIvl(1000);
    socket.setEventHook(event -> handshakes.release(), ZMQ.EVENT_HANDSHAKE_PROTOCOL);
    return handshakes;
  }

  /** A radio looks after its connection while it is asked for samples. */
  private void await(Semaphore signal, Radio radio) throws Exception {
    while (!signal.tryAcquire(20, TimeUnit.MILLISECONDS)) {
      assertThat(radio.receive(block)).isTrue();
    }
  }

  @Test
  void aRecordingRadioSendsOnTheIndexesOfItsInput(@TempDir Path folder) throws IOException {
    Path in = Files.write(folder.resolve("in.cs8"), HEX.parseHex("4000200010000800"));
    Path out = folder.resolve("out.cs8");
    Playback input =
        new Playback(
            Recording.open(in, ReadOptions.NONE, warning -> {}),
            new Tuner(1, 1, 0),
            SampleSink.NONE);
    var info = new RecordingInfo(SampleFormat.parse("ci8"), null, null, null, Map.of());
    var output = new RecordingOutput(OutputName.of(out), info, false);
    try (Radio radio =
        new RecordingRadio(new RecordingRadio.Settings(1, false, 0), input, output)) {
      assertThat(receive(radio, 3)).containsExactly(0.5f, 0f, 0.25f, 0f, 0.125f, 0f);
      radio.send(BURST, 2, 3);
      assertThat(receive(radio, 9)).containsExactly(0.0625f, 0f);
      radio.send(BURST, 2, 1);
      radio.send(BURST, 1, 6);
      assertThat(radio.counters()).isEqualTo(new Radio.Counters(3, 1, 0, 0, 0));
    }
    assertThat(out).hasBinaryContent(HEX.parseHex("000000000000" + "40c02000" + "0000" + "40c0"));
  }

  @ParameterizedTest
  @CsvSource({"PUSH, PUSH", "PUB, XPUB", "REP, REP"})
  void zeroMqReceivesFromEachKindOfSink(ZeroMqRadio.Sink kind, SocketType type) throws Exception {
    try (ZContext graph = new ZContext()) {
      ZMQ.Socket sink = graph.createSocket(type);
      Semaphore connected = handshakes(sink);
      sink.bind("tcp://127.0.0.1:*");
      try (Radio radio =
          new ZeroMqRadio(
              new ZeroMqRadio.Settings(
                  1, sink.getLastEndpoint(), kind, null, new Radio.Timing(0, 0)))) {
        await(connected, radio);
        while (type != SocketType.PUSH && sink.recv(ZMQ.DONTWAIT) == null) {
          assertThat(radio.receive(block)).isTrue(); // Until the request or the subscription comes.
        }
        if (kind == ZeroMqRadio.Sink.PUB) {
          sink.sendMore("key");
        }
        sink.send(HEX.parseHex("0000003f000080be".repeat(4)));
        assertThat(receive(radio, 4)).hasSize(8).endsWith(0.5f, -0.25f);
        assertThat(block.endSample()).isEqualTo(4);
      }
    }
  }

  @Test
  void zeroMqKeepsTheSentStreamALeadAheadAndRefusesTags() throws Exception {
    try (ZContext graph = new ZContext()) {
      ZMQ.Socket sink = graph.createSocket(SocketType.PUSH);
      ZMQ.Socket source = graph.createSocket(SocketType.PULL);
      Semaphore sinkConnected = handshakes(sink), sourceConnected = handshakes(source);
      sink.bind("tcp://127.0.0.1:*");
      String sendAddress;
      try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        sendAddress = "tcp://127.0.0.1:" + free.getLocalPort();
      }
      try (Radio radio =
          new ZeroMqRadio(
              new ZeroMqRadio.Settings(
                  1,
                  sink.getLastEndpoint(),
                  ZeroMqRadio.Sink.PUSH,
                  sendAddress,
                  new Radio.Timing(5, 0)))) {
        source.connect(sendAddress);
        await(sinkConnected, radio);
        sourceConnected.acquire();
        sink.send(new byte[3 * 8]);
        assertThat(receive(radio, 3)).hasSize(6);
        assertThat(source.recv()).isEqualTo(new byte[5 * 8]);
        radio.send(BURST, 1, 4);
        radio.send(BURST, 2, 6);
        sink.send(new byte[19 + 8]);
        assertThatThrownBy(() -> receive(radio, 1)).hasMessageContaining("Pass Tags");
        float[] sent = new float[6];
        ByteBuffer.wrap(source.recv()).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(sent);
        assertThat(sent).containsExactly(0, 0, 0.5f, -0.5f, 0.25f, 0);
        assertThat(radio.counters().lateBursts()).isEqualTo(1);
      }
    }
  }

  /** JeroMQ forgets a few connections in a hundred, and none can be made to order. */
  @Test
  void zeroMqAlwaysAnswersASinkThatGreetsAtOnce() throws Exception {
    for (int round = 0; round < 200; round++) {
      try (ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
        Semaphore answered = new Semaphore(0);
        FutureTask<byte[]> answer = new FutureTask<>(() -> greet(server, answered));
        new Thread(answer).start();
        String address = "tcp://127.0.0.1:" + server.getLocalPort();
        try (Radio radio =
            new ZeroMqRadio(
                new ZeroMqRadio.Settings(
                    1, address, ZeroMqRadio.Sink.PUSH, null, new Radio.Timing(0, 0)))) {
          await(answered, radio);
        }
        assertThat(answer.get()).startsWith(0xff).containsSequence(HEX.parseHex("4e554c4c"));
      }
    }
  }

  /** Sends each caller the whole of ZMTP 3.0's greeting, until one sends its own. */
  private static byte[] greet(ServerSocket server, Semaphore answered) throws IOException {
    byte[] greeting = Arrays.copyOf(HEX.parseHex("ff00000000000000017f03004e554c4c"), 64);
    while (true) {
      try (Socket client = server.accept()) {
        client.getOutputStream().write(greeting);
        byte[] answer = client.getInputStream().readNBytes(greeting.length);
        if (answer.length == greeting.length) {
          answered.release();
          return answer;
        }
      } catch (SocketException reset) {
        if (server.isClosed()) {
          throw reset;
        }
      }
    }
  }

  @Test
  void rtlTcpTunesJoinsSplitSamplesAndReportsTheLoss() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var settings = new RtlTcpRadio.Settings("127.0.0.1", server.getLocalPort(), 2.4e9, 2e6, 29.7);
      FutureTask<Radio> opening = new FutureTask<>(() -> new RtlTcpRadio(settings));
      new Thread(opening).start();
      try (Socket client = server.accept()) {
        client
            .getOutputStream()
            .write(HEX.parseHex("52544c30" + "00000005" + "0000001d" + "ff00ff"));
        try (Radio radio = opening.get()) {
          assertThat(HEX.formatHex(client.getInputStream().readNBytes(20)))
              .isEqualTo("02001e8480" + "018f0d1800" + "0300000001" + "0400000129");
          assertThat(receive(radio, 1)).containsExactly(127.5f / 128, -127.5f / 128);
          client.getOutputStream().write(0x80);
          assertThat(receive(radio, 1)).containsExactly(127.5f / 128, 0.5f / 128);
          client.shutdownOutput();
          assertThatThrownBy(() -> receive(radio, 1)).hasMessageContaining("lost rtl_tcp");
        }
      }
    }
  }

  @Test
  void rtlTcpGivesAnE4000AGainFromItsListAndAllowsForTheServersBuffer() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (double[] askedAndSet : new double[][] {{0, -10}, {30, 290}, {21, 215}, {50, 420}}) {
        var settings =
            new RtlTcpRadio.Settings(
                "127.0.0.1", server.getLocalPort(), 915e6, 2e6, askedAndSet[0]);
        FutureTask<Radio> opening = new FutureTask<>(() -> new RtlTcpRadio(settings));
        new Thread(opening).start();
        try (Socket client = server.accept()) {
          client.getOutputStream().write(HEX.parseHex("52544c30" + "00000001" + "0000000e"));
          try (Radio radio = opening.get()) {
            assertThat(HEX.formatHex(client.getInputStream().readNBytes(20)))
                .endsWith("04" + HEX.toHexDigits((int) askedAndSet[1]));
            assertThat(radio.timing().leadSamples() / 2e6).isBetween(0.065, 0.066);
          }
        }
      }
    }
  }

  @Test
  void rtlTcpRefusesARateThatTheDongleLacks() {
    assertThatThrownBy(() -> new RtlTcpRadio.Settings("", 1, 915e6, 10e6, null))
        .hasMessageContaining("3.2 MS/s");
  }
}
