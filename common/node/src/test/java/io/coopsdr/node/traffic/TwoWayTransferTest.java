package io.coopsdr.node.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.link.internal.Transfer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two ends of a two-way transfer, joined without a link. */
@Timeout(30)
class TwoWayTransferTest {
  private final ByteArrayOutputStream standardOutput = new ByteArrayOutputStream();
  @TempDir Path folder;

  private static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    new Random(count).nextBytes(bytes);
    return bytes;
  }

  private Transfer fileSender(int bytes) throws IOException {
    Path path = Files.write(folder.resolve("in"), randomBytes(bytes));
    return new SendingTransfer(path, null, 0, 0, text -> {});
  }

  private static Transfer pipeSender(int bytes) {
    Intake intake = Intake.ofPipe(new ByteArrayInputStream(randomBytes(bytes)), 70_000);
    return new SendingTransfer(null, intake, 0, 0, text -> {});
  }

  private Transfer receiver(String name) {
    Path path = name.equals("-") ? Path.of(name) : folder.resolve(name);
    return new ReceivingTransfer(new Outlet(path, false, standardOutput), null, false, text -> {});
  }

  private static void carry(Transfer from, Transfer to, long packets) throws IOException {
    for (long left = packets; left > 0 && !from.isComplete(); ) {
      byte[] packet = from.poll();
      if (packet != null) {
        to.deliver(packet);
        left--;
      }
      byte[] reply = to.poll();
      if (reply != null) {
        from.deliver(reply);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2000, 12_345})
  void aFileArrivesWhole(int bytes) throws IOException {
    try (Transfer from = fileSender(bytes);
        Transfer to = receiver("out")) {
      carry(from, to, Long.MAX_VALUE);
      to.finish();
    }
    assertThat(folder.resolve("out")).hasBinaryContent(randomBytes(bytes));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 200_000})
  void aPipeArrivesWhole(int bytes) throws IOException {
    try (Transfer from = pipeSender(bytes);
        Transfer to = receiver("-")) {
      carry(from, to, Long.MAX_VALUE);
      assertThat(standardOutput.toByteArray()).isEqualTo(randomBytes(bytes));
    }
  }

  @Test
  void aFileStartsOverWhenTheStreamsAreDropped() throws IOException {
    try (Transfer from = fileSender(9000);
        Transfer to = receiver("out")) {
      carry(from, to, 3);
      from.peerRestarted();
      to.peerRestarted();
      carry(from, to, Long.MAX_VALUE);
    }
    assertThat(folder.resolve("out")).hasBinaryContent(randomBytes(9000));
    assertThat(folder.toFile().list()).containsOnly("in", "out");
  }

  @Test
  void aPipeFailsAtBothEndsRatherThanSkipBytes() throws IOException {
    try (Transfer from = pipeSender(9000);
        Transfer to = receiver("-")) {
      carry(from, to, 3);
      assertThatThrownBy(from::peerRestarted).hasMessageContaining("cannot be read again");
      assertThatThrownBy(to::peerRestarted).hasMessageContaining("had been put out");
    }
  }

  @Test
  void anUnfinishedFileLeavesNothing() throws IOException {
    try (Transfer from = fileSender(9000);
        Transfer to = receiver("out")) {
      carry(from, to, 3);
      assertThatThrownBy(to::finish).hasMessageContaining("5000 of 9000 bytes are missing");
    }
    assertThat(folder.toFile().list()).containsOnly("in");
  }

  @Test
  void theSourceLearnsThatItsFileHasNowhereToGo() throws IOException {
    try (Transfer from = fileSender(9000);
        Transfer to = new ReceivingTransfer(null, null, false, text -> {})) {
      assertThatThrownBy(() -> carry(from, to, 9)).hasMessageContaining("needs --output");
    }
  }

  @Test
  void arbitraryPacketsWriteNoFile() throws IOException {
    Random random = new Random(1);
    for (int run = 0; run < 300; run++) {
      try (Transfer to = receiver("out")) {
        for (int n = 0; n < 6; n++) {
          byte[] packet = new byte[random.nextInt(40)];
          random.nextBytes(packet);
          if (packet.length > 0) {
            packet[0] = (byte) random.nextInt(-1, 10);
          }
          to.deliver(packet);
        }
      } catch (LostDataException refused) {
        assertThat(refused).hasMessageContaining("SHA-256");
      }
    }
    assertThat(folder).isEmptyDirectory();
  }
}
