package io.coopsdr.node.internal.auth;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import java.security.MessageDigest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The tag of a relay's report. It has no stamp, since a report names the source's turn and is taken
 * only once and only then. Without {@code link.key} there is no tag.
 */
public final class ReportSeal {
  private final @Nullable Seal seal;

  public ReportSeal(Config config) {
    seal = config.find(LinkKeys.KEY).map(Seal::new).orElse(null);
  }

  public int bytes() {
    return seal == null ? 0 : Seal.TAG_BYTES;
  }

  public byte[] append(byte[] report) {
    byte[] sealed = Arrays.copyOf(report, report.length + bytes());
    if (seal != null) {
      System.arraycopy(seal.tag(sealed), 0, sealed, report.length, Seal.TAG_BYTES);
    }
    return sealed;
  }

  /** The report without its tag, or null unless a holder of the key made every bit of it. */
  public byte @Nullable [] open(byte[] sealed) {
    if (sealed.length < bytes()) {
      return null;
    }
    byte[] report = Arrays.copyOf(sealed, sealed.length - bytes());
    return MessageDigest.isEqual(append(report), sealed) ? report : null;
  }
}
