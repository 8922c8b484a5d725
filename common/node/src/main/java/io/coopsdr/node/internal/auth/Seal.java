package io.coopsdr.node.internal.auth;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The trailer of a keyed frame: a byte with the version and the sender, the sender's stamp, the
 * last stamp that it heard, and HMAC-SHA-256 of all that goes before, cut to 96 bits.
 */
final class Seal {
  private static final int VERSION = 1;
  static final int TAG_BYTES = 12;
  private static final String ALGORITHM = "HmacSHA256";
  static final int BYTES = 1 + 2 * Long.BYTES + TAG_BYTES;

  private final Mac mac;

  /** What a seal says, once its tag has agreed. */
  record Fields(boolean fromSource, long stamp, long echo) {}

  Seal(String key) {
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key.getBytes(StandardCharsets.UTF_8), ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no " + ALGORITHM, e);
    }
  }

  byte[] append(byte[] frame, Fields fields) {
    ByteBuffer out =
        ByteBuffer.allocate(frame.length + BYTES)
            .put(frame)
            .put((byte) (VERSION << 4 | (fields.fromSource() ? 0 : 1)))
            .putLong(fields.stamp())
            .putLong(fields.echo());
    return out.put(tag(out.array())).array();
  }

  /** The fields of a sealed frame, or null unless a holder of the key made every bit of it. */
  @Nullable Fields verify(byte[] sealed) {
    int start = sealed.length - BYTES;
    if (start < 0) {
      return null;
    }
    byte[] presented = Arrays.copyOfRange(sealed, sealed.length - TAG_BYTES, sealed.length);
    if (!MessageDigest.isEqual(tag(sealed), presented) || sealed[start] >> 4 != VERSION) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(sealed, start, BYTES);
    return new Fields((in.get() & 1) == 0, in.getLong(), in.getLong());
  }

  byte[] tag(byte[] sealed) {
    mac.update(sealed, 0, sealed.length - TAG_BYTES);
    return Arrays.copyOf(mac.doFinal(), TAG_BYTES);
  }
}
