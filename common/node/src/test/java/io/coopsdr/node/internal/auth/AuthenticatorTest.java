package io.coopsdr.node.internal.auth;

import static io.coopsdr.node.internal.auth.Authenticator.Verdict.DROPPED;
import static io.coopsdr.node.internal.auth.Authenticator.Verdict.FRESH;
import static io.coopsdr.node.internal.auth.Authenticator.Verdict.UNPROVEN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.auth.Authenticator.Verdict;
import io.coopsdr.node.telemetry.JsonLines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AuthenticatorTest {
  private static final String KEY = "correct horse";
  private static final byte[] FRAME = "frame".getBytes(UTF_8);

  private final Random random = new Random(1);
  private Authenticator source = start(true);
  private Authenticator destination = start(false);
  private double seconds;

  private Authenticator start(boolean isSource) {
    return new Authenticator(KEY, isSource, random.nextLong());
  }

  private Verdict hear(Authenticator end, byte[] sealed) {
    return end.open(sealed, seconds).verdict();
  }

  /** Three frames after a pause, which is all that the ends need after any restart. */
  private void meet() {
    seconds++;
    assertThat(hear(destination, source.seal(FRAME))).isNotEqualTo(DROPPED);
    assertThat(hear(source, destination.seal(FRAME))).isEqualTo(FRESH);
    assertThat(hear(destination, source.seal(FRAME))).isEqualTo(FRESH);
  }

  private static long count(Authenticator end, String field) {
    ObjectNode status = JsonLines.event("status");
    end.report(status);
    return status.path(field).asLong(-1);
  }

  /** The tag is from Python's hmac module. */
  @Test
  void theSealIsAsSpecified() {
    assertThat(HexFormat.of().formatHex(new Authenticator(KEY, false, 0x0102).seal(FRAME)))
        .isEqualTo(
            "6672616d65"
                + "11"
                + "0000000000000102"
                + "0000000000000000"
                + "55d4cf13938f73fa4067f45a");
  }

  @Test
  void withoutAKeyFramesPassUnchanged() {
    Authenticator open = Authenticator.of(Config.defaults(), NodeId.SOURCE);
    assertThat(open.seal(FRAME)).isEqualTo(FRAME);
    assertThat(open.open(FRAME, 0).verdict()).isEqualTo(FRESH);
    assertThat(Authenticator.overheadBytes(Config.defaults())).isZero();
  }

  @Test
  void aWrongKeyAChangedBitAndACutFrameAreDroppedAndCounted() {
    meet();
    byte[] sealed = source.seal(FRAME);
    List<byte[]> bad = new ArrayList<>();
    bad.add(new Authenticator(KEY + "s", true, 5).seal(FRAME));
    for (int bit = 0; bit < 8 * sealed.length; bit++) {
      byte[] changed = sealed.clone();
      changed[bit / 8] ^= (byte) (1 << bit % 8);
      bad.add(changed);
    }
    for (int length = 0; length < sealed.length; length++) {
      bad.add(Arrays.copyOf(sealed, length));
    }
    assertThat(bad).allMatch(frame -> hear(destination, frame) == DROPPED);
    assertThat(count(destination, "frames_forged")).isEqualTo(bad.size());
    assertThat(destination.open(sealed, seconds).frame()).isEqualTo(FRAME);
  }

  @Test
  void aFrameIsTakenOnceAndNeverByItsSender() {
    meet();
    byte[] overtaken = source.seal(FRAME);
    byte[] sealed = source.seal(FRAME);
    assertThat(hear(source, sealed)).isEqualTo(DROPPED);
    for (byte[] frame : List.of(sealed, overtaken)) {
      assertThat(hear(destination, frame)).isEqualTo(FRESH);
      assertThat(hear(destination, frame)).isEqualTo(DROPPED);
    }
    assertThat(count(destination, "frames_replayed")).isEqualTo(2);
  }

  @Test
  void framesKeptBackFromAnEarlierRunCannotDisplaceThePresentOne() {
    assertThat(hear(destination, source.seal(FRAME))).isEqualTo(UNPROVEN);
    assertThat(hear(source, destination.seal(FRAME))).isEqualTo(FRESH);
    byte[] keptBack = source.seal(FRAME);
    source = start(true);
    meet();
    assertThat(hear(destination, keptBack)).isEqualTo(DROPPED);
    seconds++;
    assertThat(hear(destination, keptBack)).isEqualTo(UNPROVEN);
    assertThat(hear(destination, source.seal(FRAME))).isEqualTo(FRESH);
  }

  @Test
  void noFrameIsFreshTwiceWhateverRestartsAndTheEndsAlwaysMeetAgain() {
    List<byte[]> recording = new ArrayList<>();
    Set<Integer> taken = new HashSet<>();
    for (int step = 0; step < 20_000; step++) {
      seconds += 0.05;
      int choice = random.nextInt(200);
      if (choice == 0) {
        source = start(true);
      } else if (choice == 1) {
        destination = start(false);
      } else if (choice == 2) {
        meet();
      } else if (choice < 80 || recording.isEmpty()) {
        recording.add((random.nextBoolean() ? source : destination).seal(FRAME));
      } else {
        int reach = Math.min(recording.size(), choice < 160 ? 3 : 1000);
        int index = recording.size() - 1 - random.nextInt(reach);
        for (Authenticator end : List.of(source, destination)) {
          if (hear(end, recording.get(index)) == FRESH) {
            assertThat(taken.add(index)).as("frame %d is new", index).isTrue();
          }
        }
      }
    }
    assertThat(taken).hasSizeGreaterThan(recording.size() / 3);
  }

  @Test
  void theWindowAgreesWithASetAcrossTheWrap() {
    long first = Long.MAX_VALUE - 5000;
    ReplayWindow window = new ReplayWindow(first);
    Set<Long> seen = new HashSet<>();
    long highest = 0;
    for (int step = 0; step < 50_000; step++) {
      long offset = highest + random.nextInt(step % 500 == 0 ? 4000 : 1210) - 1200;
      boolean isNew = offset > Math.max(0, highest - ReplayWindow.SIZE) && seen.add(offset);
      assertThat(window.admit(first + offset)).isEqualTo(isNew);
      highest = Math.max(highest, offset);
    }
  }

  @Test
  void aRelayForwardsEachKeyedFrameOnce() {
    RelayGuard guard = new RelayGuard(Config.defaults().with(LinkKeys.KEY, KEY));
    List<byte[]> frames =
        List.of(source.seal(FRAME), destination.seal(FRAME), start(true).seal(FRAME));
    assertThat(frames).allMatch(guard::admits).noneMatch(guard::admits);
    assertThat(guard.admits(new Authenticator("other", true, 1).seal(FRAME))).isFalse();
    assertThat(guard.admits(source.seal(FRAME))).isTrue();
    ObjectNode status = JsonLines.event("status");
    guard.report(status);
    assertThat(status.path("frames_forged").asInt()).isEqualTo(1);
    assertThat(status.path("frames_replayed").asInt()).isEqualTo(3);
  }
}
