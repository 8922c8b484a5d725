package io.coopsdr.radio.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.channel.FrontEnd;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTest {
  private static final IqBuffer TWO = new IqBuffer(new float[] {0.5f, -1}, new float[] {0, 0.25f});
  private static final List<Message> MESSAGES =
      List.of(
          new Message.Hello("relay1", "", 2e6, false),
          new Message.Welcome(true, Encoding.INT8),
          new Message.Refusal("no"),
          new Message.Block(4000, 1, pack(Encoding.INT8, TWO)),
          new Message.Block(4000, 0, pack(Encoding.NONE, TWO)),
          new Message.Burst(65536, pack(Encoding.FLOAT32, TWO)),
          new Message.Done(4002));

  @Test
  void versionOneHasTheBytesOfTheManual() {
    assertThat(MESSAGES.stream().map(message -> HexFormat.of().formatHex(bytes(message))))
        .containsExactly(
            hex("1a000000 01 43534951 0100 00 0000000080843e41 0600 72656c617931 0000"),
            hex("09000000 02 43534951 0100 01 01"),
            hex("05000000 03 0200 6e6f"),
            hex("1a000000 04 a00f000000000000 0100000000000000 02000000 01 4080 0020"),
            hex("16000000 04 a00f000000000000 0000000000000000 02000000 00"),
            hex("1e000000 05 0000010000000000 02000000 04 0000003f000080bf 000000000000803e"),
            hex("09000000 06 a20f000000000000"));
  }

  @Test
  void onlyAWishForSeveralAntennasNeedsVersionTwo() throws ProtocolException {
    Message hello = new Message.Hello("relay1", "", 2e6, false, 2);
    byte[] bytes = bytes(hello);
    assertThat(HexFormat.of().formatHex(bytes))
        .isEqualTo(hex("1b000000 01 43534951 0200 00 0000000080843e41 0600 72656c617931 0000 02"));
    assertThat(Wire.decode(ByteBuffer.wrap(bytes), 100)).isEqualTo(hello);
    bytes[bytes.length - 1] = 5;
    assertThatThrownBy(() -> Wire.decode(ByteBuffer.wrap(bytes), 100))
        .hasMessage("a wish for 5 antennas");
  }

  @Test
  void aMessageIsTakenOnlyWhenWhole() throws ProtocolException {
    for (Message message : MESSAGES) {
      byte[] bytes = bytes(message);
      for (int length = 0; length < bytes.length; length++) {
        ByteBuffer part = ByteBuffer.wrap(bytes, 0, length);
        assertThat(Wire.decode(part, 100)).isNull();
        assertThat(part.position()).isZero();
      }
      assertThat(bytes(Wire.decode(ByteBuffer.wrap(bytes), 100))).isEqualTo(bytes);
    }
  }

  @Test
  void samplesSurviveAsFloatsAndAsAnEightBitConverterLeavesThem() throws ProtocolException {
    IqBuffer sent = new IqBuffer(1001);
    new GaussianNoise(1).fill(sent, 0, 1001, 1);
    for (Encoding encoding : List.of(Encoding.FLOAT32, Encoding.INT8)) {
      byte[] bytes = bytes(new Message.Burst(0, pack(encoding, sent)));
      var burst = (Message.Burst) Wire.decode(ByteBuffer.wrap(bytes), Wire.MAX_BURST_BYTES);
      IqBuffer got = new IqBuffer(998);
      burst.samples().copy().unpack(3, got, 998);
      if (encoding == Encoding.INT8) {
        FrontEnd.roundToEightBits(sent, 0, 1001);
      }
      assertThat(got.i()).isEqualTo(Arrays.copyOfRange(sent.i(), 3, 1001));
      assertThat(got.q()).isEqualTo(Arrays.copyOfRange(sent.q(), 3, 1001));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ffffffff, a message of 4294967295 bytes",
    "47455420, the limit is 1024",
    "01000000 07, unknown type 7",
    "09000000 02 43534951 0200 0101, protocol version 2",
    "09000000 06 ffffffffffffffff, an index or count of -1",
    "0e000000 05 0000000000000000 01002000 00, 2097153 samples",
    "0f000000 05 0000000000000000 01000000 01 00, 1 bytes for 1 samples",
  })
  void faultsAreNamed(String bytes, String fault) {
    ByteBuffer in = ByteBuffer.wrap(HexFormat.of().parseHex(hex(bytes)));
    assertThatThrownBy(() -> Wire.decode(in, Wire.MAX_CONTROL_BYTES))
        .isInstanceOf(ProtocolException.class)
        .hasMessageContaining(fault);
  }

  @Test
  void fuzzedMessagesAreRefusedOrReadBackExactly() {
    SplittableRandom random = new SplittableRandom(7);
    int refused = 0;
    int accepted = 0;
    for (int trial = 0; trial < 30_000; trial++) {
      byte[] valid = bytes(MESSAGES.get(random.nextInt(MESSAGES.size())));
      byte[] bytes = Arrays.copyOf(valid, valid.length + random.nextInt(40));
      for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(random.nextBoolean() ? 8 : 256);
      }
      ByteBuffer in = ByteBuffer.wrap(bytes);
      try {
        Message message = Wire.decode(in, Wire.MAX_BURST_BYTES);
        if (message instanceof Message.Block || message instanceof Message.Burst) {
          assertThat(bytes(message)).isEqualTo(Arrays.copyOf(bytes, in.position()));
          accepted++;
        }
      } catch (ProtocolException e) {
        refused++;
      }
    }
    assertThat(Math.min(refused, accepted)).isGreaterThan(3000);
  }

  private static PackedSamples pack(Encoding encoding, IqBuffer samples) {
    int count = samples.length();
    return PackedSamples.pack(encoding, samples, count, new byte[encoding.bytesFor(count)]);
  }

  private static byte[] bytes(Message message) {
    ByteBuffer[] parts = Wire.encode(message);
    ByteBuffer whole = ByteBuffer.allocate(parts[0].remaining() + parts[1].remaining());
    return whole.put(parts[0]).put(parts[1]).array();
  }

  private static String hex(String spaced) {
    return spaced.replace(" ", "");
  }
}
