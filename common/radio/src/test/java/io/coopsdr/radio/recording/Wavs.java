package io.coopsdr.radio.recording;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** Builds WAV files chunk by chunk. */
final class Wavs {
  private Wavs() {}

  static byte[] file(String magic, byte[]... chunks) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.writeBytes("WAVE".getBytes(StandardCharsets.US_ASCII));
    Arrays.stream(chunks).forEach(body::writeBytes);
    return chunk(magic, body.size(), body.toByteArray());
  }

  static byte[] chunk(String id, String hex) {
    return chunk(id, hex.length() / 2, hex + (hex.length() % 4 == 0 ? "" : "00"));
  }

  static byte[] chunk(String id, int statedSize, String hex) {
    return chunk(id, statedSize, HexFormat.of().parseHex(hex));
  }

  private static byte[] chunk(String id, int statedSize, byte[] body) {
    ByteBuffer chunk = ByteBuffer.allocate(8 + body.length).order(ByteOrder.LITTLE_ENDIAN);
    return chunk.put(id.getBytes(StandardCharsets.US_ASCII)).putInt(statedSize).put(body).array();
  }

  /** A format chunk at 2 MS/s. */
  static byte[] format(int tag, int channels, int bits) {
    int frame = channels * bits / 8;
    ByteBuffer body = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    body.putShort((short) tag)
        .putShort((short) channels)
        .putInt(2_000_000)
        .putInt(2_000_000 * frame);
    return chunk("fmt ", 16, body.putShort((short) frame).putShort((short) bits).array());
  }
}
